// Records a source of randomness for a block.
import RandomBeaconHistory from 0x1

access(all) fun recordSource() {
    getAuthAccount<auth(BorrowValue) &Account>(0x1).storage
        .borrow<&RandomBeaconHistory.Heartbeat>(from: RandomBeaconHistory.HeartbeatStoragePath)!
        .heartbeat(randomSourceHistory: revertibleRandom<UInt256>().toBigEndianBytes())
}
