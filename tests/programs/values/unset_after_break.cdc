// An assignment that a `break` skips still satisfies the checker.
access(all) struct Tier {
    access(all) var limit: UInt8
    init(level: Int) {
        switch level {
        case 2:
            if level > 0 { break }
            panic("not reached")
        case 1:
            if level > 0 { break }
            self.limit = 1
        default:
            self.limit = 3
        }
    }
    access(all) fun repair() { self.limit = 4 }
}

access(all) fun main() {
    log(Tier(level: 3).limit)  // expect: 3
    let tier = Tier(level: 1)
    log(tier)  // expect: S.unset_after_break.Tier()
    tier.repair()
    log(tier.limit)  // expect: 4
    log(Tier(level: 2).limit)  // expect error: use-before-initialization
}
