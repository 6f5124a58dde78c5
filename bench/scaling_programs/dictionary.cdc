access(all) fun main(size: Int): Int {
    let squares: {Int: Int} = {}
    for key in InclusiveRange(1, size) {
        squares[key * 7919] = key * key
    }
    for key in InclusiveRange(1, size) {
        squares.remove(key: key * 7919)
    }
    return squares.length
}
