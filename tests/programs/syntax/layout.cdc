#!/usr/bin/env cvm
// Where a line end matters, and where it does not.

/** A doc comment /* with a comment inside */ */
access(all) fun sum(from: Int, to: Int,): Int { return from + to }

access(all) fun main() {
    let all = [1, 2]
        // A chain may go on after a comment.
        .concat([3])
    log(all) // expect: [1, 2, 3]
    let view = 10
        - 4
    (view).toString()
    [view].length
    log(view) // expect: 6
    log(sum(from: 0b1_1, to: 0o17,)); log(0xF_F) // expect: 18
    // expect: 255
    for event in ["a"] { log("\(event)\t\((1 + 2) * 3)\(")")\u{21}") } // expect: "a\t9)!"
    return
}
