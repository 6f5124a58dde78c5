// flags: --seed 5
access(all) fun main() {
    let seen: {UInt8: Int} = {}
    for turn in InclusiveRange(1, 600) {
        let roll = revertibleRandom<UInt8>(modulo: 6)
        seen[roll] = (seen[roll] ?? 0) + 1
    }
    log(seen.length)  // expect: 6
    log(seen.values.filter(view fun (count: Int): Bool { return count < 60 || count > 140 }))  // expect: []
    log(revertibleRandom<UInt256>() > UInt256(UInt128.max))  // expect: true
    log(revertibleRandom<Word64>(modulo: 1))  // expect: 0
    revertibleRandom<UInt32>(modulo: 0)  // expect error: failure
}
