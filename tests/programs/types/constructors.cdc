// A type made at run time is the type that is written the same way.
access(all) entitlement Open
access(all) struct interface Door {}
access(all) resource interface Key {}
access(all) struct Gate: Door {}

access(all) fun main() {
    let int = Type<Int>()
    log(OptionalType(int) == Type<Int?>())                            // expect: true
    log(VariableSizedArrayType(int) == Type<[Int]>())                 // expect: true
    log(ConstantSizedArrayType(type: int, size: 2).identifier)        // expect: "[Int;2]"
    log(DictionaryType(key: int, value: int)!.identifier)             // expect: "{Int:Int}"
    log(DictionaryType(key: Type<[Int]>(), value: int))               // expect: nil
    log(FunctionType(parameters: [int], return: int).identifier)      // expect: "fun(Int):Int"
    log(CompositeType("S.constructors.Gate") == Type<Gate>())         // expect: true
    log(CompositeType("S.constructors.Door"))                         // expect: nil
    log(IntersectionType(types: ["S.constructors.Door"]) == Type<{Door}>())      // expect: true
    log(IntersectionType(types: ["S.constructors.Door", "S.constructors.Key"]))  // expect: nil
    let reference = ReferenceType(entitlements: ["S.constructors.Open"], type: Type<Gate>())!
    log(reference == Type<auth(Open) &Gate>())                        // expect: true
    log(reference.isSubtype(of: Type<&{Door}>()))                     // expect: true
    log(ReferenceType(entitlements: ["Close"], type: int))            // expect: nil
    log(CapabilityType(reference) == Type<Capability<auth(Open) &Gate>>())  // expect: true
    log(CapabilityType(int))                                          // expect: nil
    log(InclusiveRangeType(Type<UFix64>()))                           // expect: nil
    log(Type<Gate>().address)                                         // expect: nil
}
