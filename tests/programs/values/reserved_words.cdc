// flags: --relaxed-access
// Every 64-bit pattern can be the payload of an optional, also those that scramble to the word for nil.
struct Holder {
    var maybe: UInt64?
    init(_ maybe: UInt64?) { self.maybe = maybe }
}

fun main() {
    let table: {UInt64: UInt64} = {}
    let list: [UInt64?] = [nil]
    var sound = 0
    for low in InclusiveRange<UInt64>(0, 1023) {
        for number in [low, 0xA5C3_96E1_0000_0000 + low, 0xA5C3_96E1_FFFF_FFFF - low] as [UInt64] {
            let maybe: UInt64? = number
            let boxed: AnyStruct = maybe
            table[number] = number
            list.append(maybe)
            let holder = Holder(table[number])
            if maybe != nil && holder.maybe == maybe && (boxed as! UInt64?)! == number && list[list.length - 1]! == number {
                sound = sound + 1
            }
        }
    }
    log(sound)  // expect: 3072
    log(table.length)  // expect: 3072
    log(list.firstIndex(of: 0xA5C3_96E1_0000_0003))  // expect: 11
    log(table.remove(key: 0xA5C3_96E1_0000_0003))  // expect: 11944556529828495363
}
