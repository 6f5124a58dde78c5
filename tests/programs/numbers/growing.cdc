// An Int leaves the small range and returns to it, and is the same key either way.

access(all) fun main() {
    var x = 4_611_686_018_427_387_903
    x = x + 1
    log(x)  // expect: 4611686018427387904
    let names = {x: "large", x - 1: "small"}
    log(names[1 << 62])  // expect: "large"
    log(names[x * x / x - 1])  // expect: "small"
    log(-x - 1)  // expect: -4611686018427387905

    let before = x * x
    var after = before
    after = after + 1
    log(after - before)  // expect: 1
    log((-before >> 200))  // expect: -1
    log((-before - 1) & 0xFF)  // expect: 255
    log(UInt(before).saturatingSubtract(UInt(after)))  // expect: 0
    log(UInt(before) - UInt(after))  // expect error: underflow
}
