// An attachment's initialiser works on the base itself, and the result is a copy made after it.
access(all) struct Parcel {
    access(all) var stamps: Int
    init() { self.stamps = 0 }
    access(all) fun stamp() { self.stamps = self.stamps + 1 }
}

access(all) attachment Label for Parcel {
    init() { base.stamp() }
}

access(all) attachment Ribbon for Parcel {}

access(all) fun main() {
    let plain = Parcel()
    let labelled = attach Label() to plain
    labelled.stamp()
    log([plain.stamps, labelled.stamps])  // expect: [1, 2]
    log(plain[Label] == nil)              // expect: true
    labelled.forEachAttachment(fun (each: &AnyStructAttachment) {
        let tied = attach Ribbon() to labelled  // expect error: attachment-iteration-mutation
    })
}
