// One error for each faulty statement, and none for its neighbours.
access(all) fun main() {
    var n = 0
    n += 1 // expect error: syntax
    n++ // expect error: syntax
    n = 1 n = 2 // expect error: syntax
    n = n = 3 // expect error: syntax
    retrun n // expect error: syntax
    const limit = 3 // expect error: syntax
    let event = 1 // expect error: syntax
    var later: Int // expect error: syntax
    log(n // expect error: syntax
    if n = 1 { // expect error: syntax
        log(n)
    } else {
        log(0)
    }
    for (x in [1]) {} // expect error: syntax
    log(n + 1: 2) // expect error: syntax
    log(n. toString()) // expect error: syntax
    guard n > 0 { return } // expect error: syntax
    switch n { log(n) } // expect error: syntax
    pre { n > 0 } // expect error: syntax
    log(n < (n > (1))) // expect error: syntax
    log(n)
}
