// A slice must not end before it starts.

access(all) fun main() {
    log("four".slice(from: 3, upTo: 2))  // expect error: invalid-slice-index
}
