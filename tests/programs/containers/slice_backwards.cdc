access(all) fun main() {
    log([1, 2].slice(from: 2, upTo: 1))  // expect error: invalid-slice-index
}
