// Case, UTF-8 and hexadecimal.

access(all) fun main() {
    log("Mixed@[Case]".toLower())  // expect: "mixed@[case]"
    log("\u{c4}\u{3a3}".toLower())  // expect: "\u{e4}\u{3c3}"
    log(String.fromUTF8([0x61, 0xCC, 0x8A]))  // expect: "\u{e5}"
    log(String.fromUTF8([0x61, 0xCC]))  // expect: nil
    log(String.encodeHex("\u{e5}".utf8))  // expect: "c3a5"
    log("00fFa0".decodeHex())  // expect: [0, 255, 160]
    log("abc".decodeHex())  // expect error: invalid-hex-length
}
