// flags: --relaxed-access
// Division by a constant multiplies instead. It must agree with division by the same number in a variable.
fun agrees(_ value: Int, _ by: [Int]): Bool {
    return value / 2 == value / by[0] && value % 2 == value % by[0]
        && value / 7 == value / by[1] && value % 7 == value % by[1]
        && value / 4294967295 == value / by[2] && value % 4294967295 == value % by[2]
        && value % 4294967296 == value % by[3]
}

fun agreesSigned(_ value: Int64, _ by: [Int64]): Bool {
    return value / 10 == value / by[0] && value % 10 == value % by[0] && value % 8 == value % by[1]
}

fun agreesUnsigned(_ value: UInt64, _ by: [UInt64]): Bool {
    return value / 3 == value / by[0] && value % 3 == value % by[0] && value % 16 == value % by[1]
}

fun main() {
    var differences = 0
    for bits in InclusiveRange(0, 66) {
        for near in [-7, -1, 0, 1, 6] {
            for value in [(1 << bits) + near, near - (1 << bits)] {
                var isRight = agrees(value, [2, 7, 4294967295, 4294967296])
                if value >= Int(Int64.min) && value <= Int(Int64.max) {
                    isRight = isRight && agreesSigned(Int64(value), [10, 8])
                }
                if value >= 0 && value <= Int(UInt64.max) {
                    isRight = isRight && agreesUnsigned(UInt64(value), [3, 16])
                }
                differences = differences + (isRight ? 0 : 1)
            }
        }
    }
    log(differences)  // expect: 0
}
