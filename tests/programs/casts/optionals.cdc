// A cast looks through optionals, and tests a container's type rather than its contents.
access(all) fun main() {
    let some: Int?? = 1
    let boxed: AnyStruct = some
    log(boxed.getType())     // expect: Type<Int??>()
    log(boxed as? Int)       // expect: 1
    log(boxed as? Int8)      // expect: nil
    log((boxed as! AnyStruct).getType())  // expect: Type<Int??>()

    let mixed: [AnyStruct] = [1]
    log(mixed as? [Int])     // expect: nil
    let numbers: [AnyStruct] = [1] as [Int]
    log(numbers as? [Int])   // expect: [1]
    log(boxed as! String)    // expect error: force-cast-type-mismatch
}
