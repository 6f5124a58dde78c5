// A loop guards its array on a path that never comes round again.
access(all) fun main() {
    let numbers = [1, 2]
    for number in numbers {
        if number == 1 { break }
        numbers.append(0)
    }
    numbers.append(3)
    log(numbers)  // expect: [1, 2, 3]
    for index, number in numbers {
        if number == 2 {
            numbers.remove(at: index)  // expect error: container-mutated-during-iteration
            break
        }
    }
}
