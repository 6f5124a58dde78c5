// `as?` and `?.f()` wrap their result even if it is nil. The two nils become one only when it is converted.
access(all) struct Source {
    access(all) fun none(): Int? { return nil }
}

access(all) fun levels(_ value: AnyStruct): String { return value.getType().identifier }

access(all) fun main() {
    let value: AnyStruct = nil
    log((value as? Int?)! ?? 7)  // expect: 7
    log((value as? Int?) ?? 7)  // expect: nil
    log((value as? Int?).map(fun (number: Int?): Int { return 1 }))  // expect: 1
    log((value as? Int?).getType())  // expect: Type<Never??>()
    log(levels(value as? Int?))  // expect: "((Never)?)?"
    log(levels(true ? (value as? Int?) : nil))  // expect: "((Never)?)?"
    log((value as? Int?) == nil)  // expect: true

    let source: Source? = Source()
    log(levels(source?.none()))  // expect: "((Never)?)?"
    log(source?.none() ?? 7)  // expect: nil

    let converted = value as? Int?
    log(levels(converted))  // expect: "(Never)?"
    log(levels((value as? Int?) as Int??))  // expect: "(Never)?"
    if let number = value as? Int? { panic("a binding converts first") }
    let numbers: {String: Int?} = {"none": nil}
    log(levels(numbers["none"]))  // expect: "(Never)?"
    log(levels(numbers.remove(key: "none")))  // expect: "(Never)?"
}
