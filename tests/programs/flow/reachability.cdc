// flags: --relaxed-access
fun afterReturn(): Int {
    return 1
    log(2) // expect error: unreachable-statement
    log(neverDeclared)
}

fun afterEveryBranch(n: Int) {
    if n == 0 { return } else if n == 1 { panic("one") } else { return }
    log(n) // expect error: unreachable-statement
}

fun afterJump() {
    while true {
        continue
        log(1) // expect error: unreachable-statement
    }
}

fun withoutElse(n: Int): Int { // expect error: missing-return-statement
    if n > 0 { return 1 }
}

fun onlyInLoop(): Int { // expect error: missing-return-statement
    while true { return 1 }
}

fun withoutDefault(n: Int): Int { // expect error: missing-return-statement
    switch n { case 1: return 1 }
}

fun withDefault(n: Int): Int {
    switch n {
        case 1: return 1
        default: panic("other")
    }
}

fun guarded(n: Int?) {
    guard let m = n else { log("none") } // expect error: guard-statement-else-block-must-exit
}

fun jumps(n: Int) {
    break // expect error: control-statement
    switch n { default: continue } // expect error: control-statement
    while true {
        let inner = fun () { break } // expect error: control-statement
    }
}
