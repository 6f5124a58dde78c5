// flags: --relaxed-access
// A covariant view cannot put a plain reference where an authorised one is declared.
fun main() {
    let numbers = [1]
    let authorised: [auth(Mutate) &[Int]] = []
    let wider = &authorised as auth(Mutate) &[AnyStruct]
    wider.append(&numbers as &[Int])  // expect error: container-mutation
}
