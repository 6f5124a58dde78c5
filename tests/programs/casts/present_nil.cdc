// `AnyStruct` can hold nil, so an `AnyStruct?` can be present and hold nil. Its type shows the levels.
access(all) struct Box {
    access(all) var content: AnyStruct?
    init() { self.content = nil }
    access(all) fun put(_ content: AnyStruct?) { self.content = content }
    access(all) fun nothing(): AnyStruct { return nil }
}
access(all) resource Token {}

access(all) fun levels(_ value: AnyStruct): String { return value.getType().identifier }
access(all) fun isPresent(_ value: AnyStruct?): Bool {
    if let content = value { return true }
    return false
}

access(all) fun main() {
    let traits: {String: AnyStruct} = {"hat": nil, "age": 5 as Int?}
    log(isPresent(traits["hat"]))  // expect: true
    log(isPresent(traits["shoes"]))  // expect: false
    log(traits["hat"] == nil)  // expect: true
    log(traits["hat"]!)  // expect: nil
    log(traits["hat"] ?? "default")  // expect: nil
    log(levels(traits["hat"]))  // expect: "((Never)?)?"
    log(levels(traits["age"]))  // expect: "((Int)?)?"
    log(levels(traits["age"]!))  // expect: "(Int)?"
    log(traits["hat"]?.getType())  // expect: Type<Never?>()
    log(traits["hat"].map(fun (value: AnyStruct): Int { return 1 }))  // expect: 1

    // It stays present in a variable, a field, an element and an entry.
    let hat = traits["hat"]
    let box = Box()
    box.put(hat)
    let list: [AnyStruct?] = [hat]
    let copy: {String: AnyStruct} = {}
    copy["hat"] = hat
    log([isPresent(hat), isPresent(box.content), isPresent(list[0]), copy.containsKey("hat")])  // expect: [true, true, true, true]
    log(isPresent(copy.insert(key: "hat", nil)))  // expect: true
    log(isPresent(copy.remove(key: "hat")))  // expect: true

    // Converting adds no level to what is an optional already, and a nil within the levels is a plain nil.
    log(isPresent(box.nothing()))  // expect: false
    let deeper: AnyStruct?? = hat
    log(levels(deeper))  // expect: "(Never)?"

    let maybeBox: Box? = box
    log(isPresent(maybeBox?.nothing()))  // expect: true
    log(isPresent(maybeBox.map(fun (box: Box): AnyStruct { return nil })))  // expect: true
    log(levels(maybeBox.map(fun (box: Box): AnyStruct { return 5 as Int? })))  // expect: "((Int)?)?"
    log(isPresent(box.nothing() as? AnyStruct))  // expect: true

    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    storage.save(nil as Int?, to: /storage/nothing)
    log(isPresent(storage.copy<AnyStruct>(from: /storage/nothing)))  // expect: true
    log(isPresent(storage.load<AnyStruct>(from: /storage/nothing)))  // expect: true

    let noToken: @Token? <- nil
    let shelf: @{Int: AnyResource} <- {1: <-noToken}
    if let taken <- shelf.remove(key: 1) {
        log("taken")  // expect: "taken"
        destroy taken
    }
    destroy shelf

    (&traits as &{String: AnyStruct})["hat"]  // expect error: non-optional-reference-to-nil
}
