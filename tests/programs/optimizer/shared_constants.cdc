// flags: --relaxed-access
// One constant may be loaded into registers of several types, which a loop must keep apart.
fun main() {
    let flags: {Int: Bool} = {}
    let prices: {Int: UFix64} = {}
    let wide: [UInt256] = []
    var latest: UInt256? = nil
    for n in [1, 2] {
        flags[n] = nil
        prices[n] = nil
        log(latest == (1 << 200))
        latest = 1 << 200
        wide.append(1 << 200)
    }
    // expect: false
    // expect: true
    log(wide.length + flags.length + prices.length)  // expect: 2
}
