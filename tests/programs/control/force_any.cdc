// flags: --relaxed-access
// `!` unwraps an optional that is held as `AnyStruct`.
fun main() {
    let present: AnyStruct = 1 as Int?
    log(present!.getType())  // expect: Type<Int>()
    let absent: AnyStruct = nil
    absent!  // expect error: force-nil
}
