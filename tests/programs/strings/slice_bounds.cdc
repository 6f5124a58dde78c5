// A slice must lie within the string.

access(all) fun main() {
    log("four".slice(from: -1, upTo: 2))  // expect error: string-slice-indices
}
