// `AnyStruct` and `AnyStruct?` each hold every value of the other, so they can be swapped.
access(all) fun main() {
    let traits: {String: AnyStruct} = {"hat": "red"}
    var held: AnyStruct = 5
    held <-> traits["hat"]
    log([held, held.getType(), traits])  // expect: ["red", Type<String?>(), {"hat": 5}]
    traits["shoes"] <-> held
    log([held, traits["shoes"]])  // expect: [nil, "red"]
    held <-> traits["hat"]
    log([held, traits.containsKey("hat")])  // expect: [5, false]

    let block: AnyStruct = getCurrentBlock() as? {StructStringer}
    log(block)  // expect: nil
}
