// Each member of an array, on packed and on boxed elements.
access(all) fun main() {
    let bytes: [UInt8] = [1, 2, 3]
    bytes.insert(at: 0, 9)
    bytes.insert(at: UInt64(4), 8)
    log(bytes)                             // expect: [9, 1, 2, 3, 8]
    log(bytes.remove(at: 2))               // expect: 2
    log(bytes.removeFirst())               // expect: 9
    log(bytes.removeLast())                // expect: 8
    bytes.appendAll(bytes)
    log(bytes)                             // expect: [1, 3, 1, 3]
    log(bytes.slice(from: 1, upTo: 3))     // expect: [3, 1]
    log(bytes.slice(from: 4, upTo: 4))     // expect: []
    log(bytes.firstIndex(of: 3))           // expect: 1
    log(bytes.contains(2))                 // expect: false

    let signed: [Int16] = [-1, 300]
    log(signed.reverse().concat(signed))   // expect: [300, -1, -1, 300]
    log(signed.firstIndex(of: -1))         // expect: 0

    let words = ["a", "bb", "ccc"]
    log(words.contains("b".concat("b")))   // expect: true
    log(words.firstIndex(of: "d"))         // expect: nil
    log(words.map(fun (word: String): Int { return word.length }))               // expect: [1, 2, 3]
    log(words.filter(view fun (word: String): Bool { return word.length > 1 }))  // expect: ["bb", "ccc"]

    let huge = [1, 1 << 100]
    log(huge.firstIndex(of: 1 << 100))     // expect: 1
    let gaps: [Int?] = [1, nil]
    log(gaps.firstIndex(of: nil))          // expect: 1

    let fixed = words.toConstantSized<[String; 3]>()!
    log(fixed.getType())                   // expect: Type<[String; 3]>()
    log(fixed.toVariableSized() == words)  // expect: true
    log(words.toConstantSized<[String; 2]>())  // expect: nil
}
