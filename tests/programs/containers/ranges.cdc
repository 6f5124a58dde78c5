access(all) fun main() {
    let down = InclusiveRange(Int8(127), Int8(-128), step: Int8(-100))
    for step in down { log(step) }
    // expect: 127
    // expect: 27
    // expect: -73
    log(down.contains(-73))         // expect: true
    log(down.contains(-72))         // expect: false
    log(InclusiveRange(3, 1).step)  // expect: -1
    log(down.getType())             // expect: Type<InclusiveRange<Int8>>()
    InclusiveRange(UInt8(3), UInt8(1))  // expect error: inclusive-range-construction
}
