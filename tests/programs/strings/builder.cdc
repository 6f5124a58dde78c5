// The copies of a StringBuilder share their text, and its length is in bytes.

access(all) fun main() {
    let builder = StringBuilder()
    builder.append("na")
    let early = builder.toString()
    let copy = builder
    copy.appendCharacter("\u{ef}")
    builder.append("ve")
    log(builder.toString())  // expect: "na\u{ef}ve"
    log(builder.length)  // expect: 6
    log(early)  // expect: "na"
    copy.clear()
    log(builder.toString())  // expect: ""
}
