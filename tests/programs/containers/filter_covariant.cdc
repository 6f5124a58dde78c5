// flags: --relaxed-access
// `filter` keeps the run-time type of its array, whatever type the array is seen through.
fun main() {
    let seen: [UInt8?] = [1, 2, 3] as [UInt8]
    let kept = seen.filter(view fun (each: UInt8?): Bool { return each != 2 })
    log(kept)  // expect: [1, 3]
    log(kept.getType())  // expect: Type<[UInt8]>()
    let optionals: [Int?] = [nil, 4]
    log(optionals.filter(view fun (each: Int?): Bool { return true }))  // expect: [nil, 4]
}
