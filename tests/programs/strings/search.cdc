// Searching matches whole graphemes that do not overlap.

access(all) fun main() {
    let text = "\u{e9}x\u{301}xxx"
    log(text.index(of: "x"))  // expect: 2
    log(text.index(of: "e"))  // expect: -1
    log(text.contains("x\u{301}"))  // expect: true
    log(text.count("xx"))  // expect: 1
    log(text.count(""))  // expect: 6
    log(text.replaceAll(of: "x", with: "yz"))  // expect: "\u{e9}x\u{301}yzyzyz"
    log("ab".replaceAll(of: "", with: "."))  // expect: ".a.b."
    log(";a;;b".split(separator: ";"))  // expect: ["", "a", "", "b"]
    log("a\r\nb".split(separator: ""))  // expect: ["a", "\r\n", "b"]
    log("".split(separator: ";"))  // expect: [""]
    log("".split(separator: ""))  // expect: []
}
