// Holds one value of each kind that can be stored. version_1.db has this contract at 0x1, and must stay as
// it is: it shows that files of that format still open.
contract C {
    entitlement E
    enum Colour: UInt8 { case red; case green }
    struct interface Named {}
    struct Pair: Named {
        let a: Int?
        let b: {String: [Colour]}
        init() { self.a = 1; self.b = {"k": [Colour.green]} }
    }
    attachment Note for Pair {
        let text: String
        init() { self.text = "noted" }
    }

    let values: [AnyStruct]

    init() {
        let nested: Int?? = 3
        self.values = [
            nil, nested, true, (), "\u{e9}", "c" as Character, Address(0xffffffffffffffff), /public/p, /storage/s,
            Int8.min, Int64.min, UInt64.max, Word16(7), Fix64.min, UFix64.max,
            -(1 << 200), 0, UInt256.max, Fix128.min,
            [1, 2] as [UInt8; 2], [[1], []] as [[Int16]], {Colour.red: nil} as {Colour: Bool?},
            [Pair()] as [{Named}], attach Note() to Pair(),
            Type<{Int: auth(E) &{Named}}>(), Type<InclusiveRange<Int>?>(),
            self.account.capabilities.storage.issue<auth(E) &Pair>(/storage/pair)
        ]
        log(self.describe())
    }

    fun describe(): [AnyStruct] {
        let types = self.values.map(fun (value: AnyStruct): String { return value.getType().identifier })
        return [self.values, types, (self.values[23] as! Pair)[Note]!.text]
    }
}
