// The results of `map` and `filter` take their types from the function and the array as they are at run time.
access(all) struct Item {}

access(all) fun main() {
    let toAny: fun(Int): AnyStruct = fun (n: Int): Int { return n }
    let toOptional: fun(Int): Int? = fun (n: Int): Int { return n }
    let fixed: [Int; 1] = [1]
    log([1].map(toAny).getType())  // expect: Type<[Int]>()
    log(([] as [Int]).map(toAny).getType())  // expect: Type<[Int]>()
    log(fixed.map(toAny).getType())  // expect: Type<[Int; 1]>()
    log([1].map(toOptional).getType())  // expect: Type<[Int]>()
    log([1].map<AnyStruct>(fun (n: Int): Int { return n }).getType())  // expect: Type<[Int]>()

    let widened: [AnyStruct; 1] = fixed
    log(widened.filter(view fun (element: AnyStruct): Bool { return true }).getType())  // expect: Type<[Int]>()
    let items = [Item()]
    log((&items as &[AnyStruct]).filter(view fun (item: &AnyStruct): Bool { return true }).getType())  // expect: Type<[&S.map_result_type.Item]>()

    let mapped = [1].map(toAny)
    mapped[0] = "text"  // expect error: container-mutation
}
