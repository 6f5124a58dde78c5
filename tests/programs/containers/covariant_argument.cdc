// A function of a container checks its argument against the run-time element type.
access(all) fun main() {
    let words: [AnyStruct] = ["a"] as [String]
    words.insert(at: 0, "b")
    log(words)              // expect: ["b", "a"]
    words.insert(at: 0, 1)  // expect error: invalid-argument-type
}
