// A variable that holds a generic built-in takes type arguments at each call, as the built-in does.
access(all) let typeOf = Type

access(all) fun main() {
    let numbers = [1, 2]
    let map = numbers.map
    log(map(fun (each: Int): Int { return -each }))  // expect: [-1, -2]
    numbers.append(3)
    log(map(fun (each: Int): String { return each.toString() }).getType())  // expect: Type<[String]>()

    let again = map
    log(fun (): [Bool] { return again(fun (each: Int): Bool { return each > 1 }) }())  // expect: [false, true, true]

    var changing = [4].map
    changing = [5, 6].map
    log(changing(fun (each: Int): UInt8 { return UInt8(each) }))  // expect: [5, 6]

    let maybe: Int8? = 4
    let mapOptional = maybe.map
    log(mapOptional(fun (each: Int8): Int8 { return each * 2 }))  // expect: 8

    let nested = [[1], [2, 3]]
    let throughReference = (&nested as &[[Int]]).map
    log(throughReference(fun (each: &[Int]): Int { return each.length }))  // expect: [1, 2]

    let sized = numbers.toConstantSized
    log(sized<[Int; 3]>())  // expect: [1, 2, 3]
    log(sized<[Int; 2]>())  // expect: nil

    log(typeOf<Int>())  // expect: Type<Int>()
    let range = InclusiveRange
    log(range(1 as UInt8, 3).getType())  // expect: Type<InclusiveRange<UInt8>>()

    let open = getAuthAccount
    let account = open<auth(Storage, Capabilities) &Account>(0x1)
    let save = account.storage.save
    let borrow = account.storage.borrow
    var check = account.storage.check
    save([7], /storage/seven)
    log(borrow<&[Int]>(/storage/seven)![0])  // expect: 7
    log([check<[Int]>(/storage/seven), check<String>(/storage/seven)])  // expect: [true, false]

    let capability: Capability = account.capabilities.storage.issue<&[Int]>(/storage/seven)
    let use = capability.borrow
    log(use<&[Int]>()!.length)  // expect: 1
}
