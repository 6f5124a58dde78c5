// Length, indexing and slicing count graphemes.

access(all) fun main() {
    let text = "n\u{303}\r\n\u{1F1E8}\u{1F1ED}!"
    log(text.length)  // expect: 4
    log(text[0])  // expect: "\u{f1}"
    log(text[2].utf8.length)  // expect: 8
    log(text.slice(from: 1, upTo: 2))  // expect: "\r\n"
    log(text.slice(from: 4, upTo: 4))  // expect: ""
    log(String.fromCharacters([text[3], text[0]]))  // expect: "!\u{f1}"
    log(text[4])  // expect error: string-index-out-of-bounds
}
