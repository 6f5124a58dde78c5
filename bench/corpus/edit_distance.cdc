// Dynamic programming over the bytes and the characters of two strings.

access(all) fun least(_ a: Int, _ b: Int): Int {
    return a < b ? a : b
}

access(all) fun distance(_ left: [UInt8], _ right: [UInt8]): Int {
    let table: [[Int]] = []
    var i = 0
    while i <= left.length {
        let row: [Int] = []
        while row.length <= right.length {
            row.append(i + row.length)
        }
        table.append(row)
        i = i + 1
    }
    i = 1
    while i <= left.length {
        var j = 1
        while j <= right.length {
            let cost = left[i - 1] == right[j - 1] ? 0 : 1
            table[i][j] = least(least(table[i - 1][j], table[i][j - 1]) + 1, table[i - 1][j - 1] + cost)
            j = j + 1
        }
        i = i + 1
    }
    return table[left.length][right.length]
}

access(all) fun scramble(_ text: String): String {
    var result = ""
    for letter in text {
        result = letter == "e" || letter == " " ? letter.toString().concat(result) : result.concat(letter.toString())
    }
    return result
}

access(all) fun main(n: Int): Int {
    var text = "the quick register machine keeps every resource where it belongs"
    var total = 0
    var round = 0
    while round < n {
        let next = scramble(text)
        total = total + distance(text.utf8, next.utf8)
        text = next
        round = round + 1
    }
    return total
}
