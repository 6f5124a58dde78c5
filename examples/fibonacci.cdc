access(all) fun main(n: Int): Int {
    pre { n >= 0: "n must not be negative" }
    var pair = [0, 1]
    var step = 0
    while step < n {
        pair = [pair[1], pair[0] + pair[1]]
        step = step + 1
    }
    return pair[0]
}

// flags: 100
// expect: 354224848179261915075
