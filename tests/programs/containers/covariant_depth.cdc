// flags: --relaxed-access --max-depth 300000
// A call that must convert its arguments and result uses no native stack, so only the limit on depth bounds it.
var step: fun(Int8, Int): AnyStruct = fun (_ small: Int8, _ left: Int): AnyStruct { return 0 }

fun descend(_ small: AnyStruct, _ left: Int): UInt8 {
    return left == 0 ? UInt8(small as! Int8) : step(small as! Int8, left - 1) as! UInt8
}

fun main() {
    step = descend
    log(step(7, 100_000))  // expect: 7
}
