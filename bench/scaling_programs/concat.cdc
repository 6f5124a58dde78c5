access(all) fun main(size: Int): Int {
    var text = ""
    for step in InclusiveRange(1, size) {
        text = text.concat(step % 2 == 0 ? "ab" : "c")
    }
    return text.length
}
