access(all) fun main(size: Int): Int {
    let numbers: [Int] = []
    while numbers.length < size {
        numbers.append(numbers.length)
    }
    return numbers[size - 1]
}
