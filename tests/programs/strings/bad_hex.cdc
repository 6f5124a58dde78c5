// A stray byte is reported before an odd length.

access(all) fun main() {
    log("abz".decodeHex())  // expect error: invalid-hex-byte
}
