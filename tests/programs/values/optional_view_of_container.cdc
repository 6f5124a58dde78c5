// A container that is seen with optional elements takes a bare one as an argument, and stays as it is.
access(all) fun main() {
    let numbers: [Int] = [1]
    var seen: [Int??] = numbers
    seen.append(3)
    seen.insert(at: 1, 2)
    log(seen) // expect: [1, 2, 3]
    log(seen.getType()) // expect: Type<[Int]>()

    let flags: {String: Bool} = {}
    var seenFlags: {String: Bool?} = flags
    seenFlags.insert(key: "on", true)
    log(seenFlags) // expect: {"on": true}

    seen.append(nil) // expect error: container-mutation
}
