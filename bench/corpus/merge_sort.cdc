// Slices, a queue and a memo table.

access(all) fun sorted(_ items: [Int], before: fun(Int, Int): Bool): [Int] {
    if items.length < 2 {
        return items
    }
    let left = sorted(items.slice(from: 0, upTo: items.length / 2), before: before)
    let right = sorted(items.slice(from: items.length / 2, upTo: items.length), before: before)
    let merged: [Int] = []
    while left.length > 0 && right.length > 0 {
        merged.append(before(right[0], left[0]) ? right.removeFirst() : left.removeFirst())
    }
    return merged.concat(left).concat(right)
}

access(all) let known: {Int: Int} = {1: 0}

access(all) fun collatzSteps(_ value: Int): Int {
    if let steps = known[value] {
        return steps
    }
    let steps = 1 + collatzSteps(value % 2 == 0 ? value / 2 : 3 * value + 1)
    known[value] = steps
    return steps
}

access(all) fun main(n: Int): Int {
    var total = 0
    for round in InclusiveRange(1, n) {
        let items: [Int] = []
        while items.length < 500 {
            items.append(collatzSteps(round * 31 + items.length))
        }
        total = total + sorted(items, before: fun (a: Int, b: Int): Bool { return a < b })[250]
    }
    return total
}
