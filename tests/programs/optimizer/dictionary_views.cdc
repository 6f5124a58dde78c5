// flags: --relaxed-access
// `keys` and `values` build no array for a loop, a length or a first element, and still act as snapshots.
// expect disasm: NextEntry
// expect no disasm: Dictionary.keys
// expect no disasm: Dictionary.values
fun main() {
    let stock = {"a": 1, "b": 2, "c": 3}
    log(stock.keys.length + stock.values.length)  // expect: 6

    var seen = ""
    for name in stock.keys {
        seen = seen.concat(name)
        stock.remove(key: "c")
        stock[name.concat("!")] = 10
    }
    log(seen)  // expect: "abc"

    var total = 0
    for amount in stock.values {
        total = total + amount
        stock["b"] = 1000
    }
    log(total)  // expect: 33

    while stock.length > 1 { stock.remove(key: stock.keys[0]) }
    log(stock)  // expect: {"c!": 10}
}
