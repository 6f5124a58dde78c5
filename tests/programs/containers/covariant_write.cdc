// An array keeps its run-time type when it is seen through a supertype.
access(all) fun main() {
    let small: [Int8] = [1]
    let seen: [Integer] = small
    seen.insert(at: 0, Int8(2))
    log(seen.reverse().getType())  // expect: Type<[Int8]>()
    log(seen.contains(1))          // expect: false
    log(seen.contains(Int8(1)))    // expect: true
    seen.appendAll([300])          // expect error: container-mutation
}
