access(all) fun main() {
    log([1, 2].slice(from: 0, upTo: 2))  // expect: [1, 2]
    log([1, 2].slice(from: 0, upTo: 3))  // expect error: array-slice-indices
}
