// The most frequent words of a text.
// flags: "The cat and the dog and the bird" 2

access(all) struct Tally {
    access(all) let word: String
    access(all) let count: Int

    init(word: String, count: Int) {
        self.word = word
        self.count = count
    }

    access(all) view fun comesBefore(_ other: Tally): Bool {
        return self.count > other.count || (self.count == other.count && self.word < other.word)
    }
}

access(all) fun countWords(_ text: String): {String: Int} {
    let counts: {String: Int} = {}
    for word in text.toLower().split(separator: " ") {
        if word.length > 0 {
            counts[word] = (counts[word] ?? 0) + 1
        }
    }
    return counts
}

access(all) fun main(text: String, top: Int): [String] {
    let counts = countWords(text)
    let best: [Tally] = []
    for word in counts.keys {
        let tally = Tally(word: word, count: counts[word]!)
        var place = best.length
        while place > 0 && tally.comesBefore(best[place - 1]) {
            place = place - 1
        }
        best.insert(at: place, tally)
        if best.length > top {
            best.removeLast()
        }
    }
    return best.map(fun (tally: Tally): String {
        return "\(tally.word): \(tally.count)"
    }) // expect: ["the: 3", "and: 2"]
}
