// flags: --relaxed-access
// A template that starts with a string variable appends to it, and a copy does not see that.
// expect disasm: Concatenate
fun main() {
    var text = "u"
    let before = text
    for count in [1, 2] { text = "\(text)\u{308}\(count)" }
    log(text.length)  // expect: 3
    log(before)  // expect: "u"
}
