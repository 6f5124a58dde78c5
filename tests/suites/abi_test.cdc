// Encodings are written as their words, worked out from the Solidity ABI specification.
import Test
import "EVM"

access(all) struct Point {
    access(all) let x: Int8
    access(all) let y: Bool
    init() { self.x = -1; self.y = true }
}

access(all) struct Label {
    access(all) let text: String
    access(all) let at: Point
    init() { self.text = "a"; self.at = Point() }
}

access(all) struct Chain {
    access(all) let links: [Chain]
    init() { self.links = [] }
}

/// A word that ends in `<` is padded on the right, one that starts with `-` with ones, and any other with zeros.
access(all) fun words(_ spaced: String): String {
    var hex = ""
    for word in spaced.split(separator: " ") {
        var digits = word.replaceAll(of: "<", with: "").replaceAll(of: "-", with: "")
        while digits.length < 64 {
            digits = word.contains("<") ? digits.concat("0") : (word.contains("-") ? "f" : "0").concat(digits)
        }
        hex = hex.concat(digits)
    }
    return hex
}

access(all) fun check(_ values: [AnyStruct], _ expected: String) {
    Test.assertEqual(words(expected), EVM.pack(values))
    let types = values.map(fun (value: AnyStruct): Type { return value.getType() })
    let decoded = EVM.unpack(types, words(expected))
    Test.assertEqual(types, decoded.map(fun (value: AnyStruct): Type { return value.getType() }))
    Test.assertEqual(words(expected), EVM.pack(decoded))
}

access(all) fun refuseData(_ type: Type, _ data: String, _ reason: String) {
    Test.expectFailure(fun () { EVM.unpack([type], words(data)) }, errorMessageSubstring: reason)
}

access(all) fun testValuesOfOneWord() {
    check([true, UInt8(255), Int16(-2), UInt64.max, -3, UInt(5)], "1 ff -e ffffffffffffffff -d 5")
    check([Int256.min, UInt256.max, Int128.min], "8< -f -80000000000000000000000000000000")
    let address = "0102030405060708090a0b0c0d0e0f1011121314"
    check(
        [EVM.EVMAddress(bytes: address.decodeHex().toConstantSized<[UInt8; 20]>()!), EVM.EVMBytes4([1, 2, 3, 4])],
        "\(address) 01020304<"
    )
}

access(all) fun testTailsFollowAllHeads() {
    check(["", UInt8(7), "\u{e9}", EVM.EVMBytes([10, 11])], "80 7 a0 e0 0 2 c3a9< 2 0a0b<")
    check(["0123456789abcdef0123456789abcdef"], "20 20 ".concat(String.encodeHex("0123456789abcdef0123456789abcdef".utf8)))
}

access(all) fun testOffsetsCountFromTheirOwnSequence() {
    check([[1, 2] as [UInt8; 2], [3] as [UInt8]], "1 2 60 1 3")
    check([[[1], []] as [[UInt32]]], "20 2 40 80 1 1 0")
    check([["a", "b"] as [String; 2]], "20 40 80 1 61< 1 62<")
}

access(all) fun testStructsAreTuples() {
    check([Point(), [Point()]], "-f 1 60 1 -f 1")
    check([Label()], "20 60 -f 1 1 61<")
}

access(all) fun testWhatTheAbiLacksIsRefused() {
    for value in [1.5, Word8(1), Address(0x1), [1] as [AnyStruct], 1 as Int?, Chain(), 1 << 255, UInt(1) << 256] {
        Test.expectFailure(fun () { EVM.pack([value]) }, errorMessageSubstring: "failed to ABI encode value of type")
    }
    refuseData(Type<UFix64>(), "1", "no such type")
}

access(all) fun testFaultyDataIsRefused() {
    refuseData(Type<Bool>(), "2", "neither 0 nor 1")
    refuseData(Type<UInt8>(), "100", "out of its range")
    refuseData(Type<Int8>(), "80", "out of its range")
    refuseData(Type<String>(), "20 1 ff<", "not UTF-8")
    for data in ["20", "-f", "20 21 0", "20 -f 0"] {
        refuseData(Type<String>(), data, "too short")
        refuseData(Type<[UInt8]>(), data, "too short")
    }
    refuseData(Type<[[UInt8; 4000000000]; 4000000000]>(), "1", "too short")
}

access(all) fun testBalances() {
    Test.assertEqual(1_500_000_010_000_000_000 as UInt, EVM.toAtto(1.50000001))
    Test.assertEqual(0.00000001, EVM.toFlow(19_999_999_999))
    Test.assertEqual(UFix64.max, EVM.toFlow(EVM.toAtto(UFix64.max)))
    Test.expectFailure(fun () { EVM.toFlow(1 << 200) }, errorMessageSubstring: "more FLOW than")
}
