// Records a source of randomness for a block.
import "RandomBeaconHistory"

access(all) fun recordSource(service: auth(BorrowValue) &Account) {
    service.storage
        .borrow<&RandomBeaconHistory.Heartbeat>(from: RandomBeaconHistory.HeartbeatStoragePath)!
        .heartbeat(randomSourceHistory: revertibleRandom<UInt256>().toBigEndianBytes())
}
