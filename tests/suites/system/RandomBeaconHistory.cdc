access(all) contract RandomBeaconHistory {
    access(all) let HeartbeatStoragePath: StoragePath
    access(all) let sources: {UInt64: [UInt8]}

    access(all) resource Heartbeat {
        access(all) fun heartbeat(randomSourceHistory: [UInt8]) {
            RandomBeaconHistory.sources[getCurrentBlock().height] = randomSourceHistory
        }
    }

    init() {
        self.HeartbeatStoragePath = /storage/heartbeat
        self.sources = {}
        self.account.storage.save(<-create Heartbeat(), to: self.HeartbeatStoragePath)
    }
}
