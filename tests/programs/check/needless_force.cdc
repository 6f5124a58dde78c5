// `!` on a value that is not optional is accepted, with a warning.
access(all) fun main() {
    let n = 1
    log(n!)  // expect warning: unnecessary-force  // expect: 1
}
