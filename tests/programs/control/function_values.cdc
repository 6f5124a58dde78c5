// flags: --relaxed-access
// A function may be called through a type whose parameters and result are held in other forms.
fun describe(_ value: AnyStruct): UInt8 { return value as? UInt8 ?? 0 }

fun main() {
    let widened: fun(UInt8): Integer? = describe
    log(widened(7))  // expect: 7

    let counters: [fun(): Int] = []
    for start in [10, 20] {
        var count = start
        counters.append(fun (): Int {
            count = count + 1
            return count
        })
    }
    counters[0]()
    log([counters[0](), counters[1]()])  // expect: [12, 21]
}
