// Counts the primes below a limit with the sieve of Eratosthenes.
// flags: 1000

access(all) fun main(limit: Int): Int {
    pre { limit >= 0: "the limit must not be negative" }

    let isComposite: [Bool] = []
    while isComposite.length < limit {
        isComposite.append(false)
    }

    var count = 0
    var candidate = 2
    while candidate < limit {
        if !isComposite[candidate] {
            count = count + 1
            var multiple = candidate * candidate
            while multiple < limit {
                isComposite[multiple] = true
                multiple = multiple + candidate
            }
        }
        candidate = candidate + 1
    }
    return count // expect: 168
}
