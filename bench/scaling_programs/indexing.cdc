access(all) fun main(size: Int): Int {
    var text = ""
    for step in InclusiveRange(1, size / 2) {
        text = text.concat("\u{e9}\u{4e16}")
    }
    let wanted: Character = "\u{e9}"
    var found = 0
    for index in InclusiveRange(0, text.length - 1) {
        if text[index] == wanted {
            found = found + 1
        }
    }
    return found
}
