// A built-in keeps its optional arguments and type parameters, wherever its value goes.
access(all) let globalCheck = assert

access(all) fun main() {
    let check = assert
    var variable = assert
    variable = check
    let captured = fun () { check(true); variable(true, "with a message") }
    captured()
    globalCheck(true)
    [assert][0](true)
    let table = {"check": assert}
    table["check"]!(true)
    let chosen = true ? assert : check
    chosen(true)

    let range = InclusiveRange
    log(range(1, 3).step)  // expect: 1
    log(range(1 as UInt8, 9, 4).step)  // expect: 4
    log([InclusiveRange][0](3, 1).step)  // expect: -1
    let random = revertibleRandom
    log(random(1 as UInt8))  // expect: 0
    log(random<UInt64>().getType())  // expect: Type<UInt64>()
    log([Type][0]<Int>())  // expect: Type<Int>()

    let numbers = [1, 2]
    log([numbers.map][0](fun (n: Int): String { return n.toString() }))  // expect: ["1", "2"]
    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    storage.save(5, to: /storage/five)
    let checks = [storage.check]
    log([checks[0]<Int>(from: /storage/five), checks[0]<String>(from: /storage/five)])  // expect: [true, false]

    log([assert, view fun (holds: Bool, message: String) {}].getType())  // expect: Type<[AnyStruct]>()
    check(false)  // expect error: assertion
}
