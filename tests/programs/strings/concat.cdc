// Joining normalises at the seam, and never changes a string that is still in use.

access(all) fun main() {
    var text = "caf".concat("e")
    let before = text
    text = text.concat("\u{301}")
    log(text == "caf\u{e9}")  // expect: true
    log(before)  // expect: "cafe"
    log("\r".concat("\n").length)  // expect: 1
    log(String.join(["o", "o"], separator: "\u{308}"))  // expect: "\u{f6}o"
    log(String.join([], separator: "-"))  // expect: ""

    let counts = {text: 1}
    var built = ""
    while built.length < 100 {
        built = built.concat(text)
        counts[built] = built.length
    }
    log(counts.length)  // expect: 25
    log(counts[text.concat(text)])  // expect: 8
}
