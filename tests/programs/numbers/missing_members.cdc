// Bounds and saturating functions exist only where they mean something.

access(all) fun main() {
    log(Int.min)  // expect error: not-declared-member
    log(UInt.max)  // expect error: not-declared-member
    log(Word16(1).saturatingAdd(1))  // expect error: not-declared-member
    log(UInt16(1).saturatingDivide(1))  // expect error: not-declared-member
}
