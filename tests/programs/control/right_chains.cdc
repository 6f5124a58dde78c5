// `??` and `?:` group to the right, and stop at the first link that settles them.
access(all) fun seen(_ value: Int?): Int? {
    log(value)
    return value
}

access(all) fun main() {
    log(seen(nil) ?? seen(2) ?? seen(3) ?? 4)
    // expect: nil
    // expect: 2
    // expect: 2
    let none: Int? = nil
    log(none ?? none ?? 1 + 2 == 3)  // expect: true
    for n in [1, 2, 3] {
        log(n == 1 ? "one" : n == 2 ? n > 0 ? "two" : "never" : none ?? 0 > 0 ? "never" : "many")
    }
    // expect: "one"
    // expect: "two"
    // expect: "many"
}
