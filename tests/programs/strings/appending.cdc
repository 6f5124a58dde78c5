// Appending to a string takes linear work wherever it is kept, and leaves its earlier values alone.
// flags: --max-computation 200000

access(all) struct Journal {
    access(all) var text: String

    init() {
        self.text = "".concat("")
    }

    access(all) fun add(_ line: String) {
        self.text = self.text.concat(line).concat("\n")
    }

    access(all) fun addOwnLength() {
        self.text = self.text.concat(self.text).concat(self.text.length.toString())
    }
}

access(all) var global = ""

access(all) fun main() {
    let journal = Journal()
    let elements = [""]
    let entries: {Int: String} = {}
    var captured = ""
    let capture = fun (piece: String) {
        captured = captured.concat(piece)
    }

    var early = journal
    var turn = 0
    while turn < 5000 {
        journal.add("012345678")
        global = global.concat("0123456789")
        elements[0] = elements[0].concat("0123456789")
        entries[7] = (entries[7] ?? "").concat("0123456789")
        capture("0123456789")
        if turn == 0 {
            early = journal
        }
        turn = turn + 1
    }
    log([journal.text.length, global.length, elements[0].length])  // expect: [50000, 50000, 50000]
    log([entries[7]!.length, captured.length])  // expect: [50000, 50000]
    early.addOwnLength()
    log(early.text)  // expect: "012345678\n012345678\n10"
}
