access(all) fun main() {
    let stack = [1]
    log(stack.removeLast())  // expect: 1
    log(stack.removeLast())  // expect error: array-index-out-of-bounds
}
