// Entries keep the order in which they were inserted.
access(all) fun main() {
    let stock: {String: UInt16} = {"nails": 40, "bolts": 7}
    log(stock.insert(key: "nuts", 3))   // expect: nil
    log(stock.insert(key: "nails", 41)) // expect: 40
    log(stock.remove(key: "bolts"))     // expect: 7
    log(stock.containsKey("bolts"))     // expect: false
    log(stock.keys)                     // expect: ["nails", "nuts"]
    log(stock.values)                   // expect: [41, 3]
    log(stock == {"nuts": UInt16(3), "nails": UInt16(41)})  // expect: true
    stock.forEachKey(fun (key: String): Bool {
        log(key)                        // expect: "nails"
        return false
    })

    let answers: {Int: Bool?} = {1: nil, 2: true}
    log(answers.values)                 // expect: [nil, true]
}
