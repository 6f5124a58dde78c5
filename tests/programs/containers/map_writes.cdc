// Unlike a loop, `map` lets its function write to the array. It goes by the length at the start.
access(all) fun main() {
    let numbers = [1, 2, 3]
    log(numbers.map(fun (n: Int): Int { numbers[2] = 9; return n }))  // expect: [1, 2, 9]
    log(numbers.map(fun (n: Int): Int { numbers.append(n); return n }))  // expect: [1, 2, 9]
    log(numbers)  // expect: [1, 2, 9, 1, 2, 9]

    let queue = [1, 2, 3]
    let writable = &queue as auth(Mutate) &[Int]
    log(writable.map(fun (n: Int): Int { writable.insert(at: 0, 0); return n }))  // expect: [1, 1, 1]

    let nested = {"row": [1, 2]}
    log(nested["row"]!.map(fun (n: Int): Int { nested["row"]!.remove(at: 1); nested["row"]!.append(7); return n }))  // expect: [1, 7]

    let fixed: [Int; 2] = [1, 2]
    log(fixed.map(fun (n: Int): Int { fixed[1] = 0; return n }))  // expect: [1, 0]

    // Another array in the variable is not the one that is being read.
    var replaced = [1, 2]
    log(replaced.map(fun (n: Int): Int { replaced = [5, 6]; replaced[1] = 0; return n }))  // expect: [1, 2]

    let shrinking = [1, 2]
    shrinking.map(fun (n: Int): Int { return shrinking.removeLast() })  // expect error: array-index-out-of-bounds
}
