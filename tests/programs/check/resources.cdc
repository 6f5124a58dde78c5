// The rules of resources that need only types. Those that follow control flow are in ../flow.
// flags: --relaxed-access
resource Egg { fun hatch() {} }
struct Shell {}
contract Farm { resource Hen {} }

fun transfers(): @Egg {
    var egg = create Egg()  // expect error: incorrect-transfer-operation
    let shell <- Shell()  // expect error: incorrect-transfer-operation
    log(<-shell)  // expect error: invalid-move-operation
    egg <- create Egg()  // expect error: invalid-resource-assignment
    var count = 1
    let old = count = 2  // expect error: non-resource-type
    let farm = Farm  // expect error: invalid-move
    destroy egg
    return create Egg()  // expect error: missing-move-operation
}

fun lifetimes() {
    destroy Egg()  // expect error: missing-create
    create Shell()  // expect error: invalid-construction
    destroy create Farm.Hen()  // expect error: invalid-resource-creation
    destroy Shell()  // expect error: invalid-destruction
}

fun members(egg: @Egg, box: &[Egg], nests: &{Int: Egg}, basket: @[Egg]) {
    let hatch = egg.hatch  // expect error: resource-method-binding
    let reverse = box.reverse  // expect error: invalid-resource-array-member
    let laid = nests.values  // expect error: invalid-resource-dictionary-member
    let hatched = box.map(fun (each: &Egg): Bool { return true })
    for each in basket {}  // expect error: unsupported-resource-for-loop
    destroy egg
    destroy basket
}

fun lay(): @Egg? { return nil }

fun choices(anything: AnyStruct) {
    destroy true ? nil : lay()  // expect error: invalid-conditional-resource-operand
    destroy lay() ?? create Egg()  // expect error: invalid-nil-coalescing-right-resource-operand
    destroy anything as! @Egg  // expect error: always-failing-resource-casting-type
    let shell = lay() as! Shell  // expect error: always-failing-non-resource-casting-type
    if let egg <- lay() as? @Egg { destroy egg }  // expect error: invalid-non-identifier-failable-resource-downcast
    let some <- lay()
    destroy some as? @Egg  // expect error: invalid-failable-resource-downcast-outside-optional-binding
    destroy some
}
