access(all) contract NodeVersionBeacon {
    access(all) let period: UInt64

    init(period: UInt64) {
        self.period = period
    }
}
