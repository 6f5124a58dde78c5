access(all) fun main() {
    var type = Type<Int>()
    for level in InclusiveRange(1, 1024) { type = VariableSizedArrayType(type) }
    log(type.identifier.length)  // expect: 2051
    OptionalType(type)           // expect error: value-too-deep
}
