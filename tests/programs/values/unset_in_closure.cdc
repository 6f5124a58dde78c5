// A copy that is made before a field is set lacks that field for good.
access(all) struct Fee {
    access(all) let isFlat: Bool
    access(all) let rate: UFix64
    init() {
        fun copy(): Fee { return self }
        self.isFlat = true
        let early = copy()
        self.rate = 1.5
        log(early)  // expect: S.unset_in_closure.Fee(isFlat: true)
        log(copy().rate)  // expect: 1.50000000
        log(early.rate)  // expect error: use-before-initialization
    }
}

access(all) fun main() { Fee() }
