// The digests of "abc" from FIPS 180-4 and FIPS 202, Keccak's from its submission, and Flow's domain tags.
access(all) fun show(_ algorithm: HashAlgorithm, _ text: String) {
    log(String.encodeHex(algorithm.hash(text.utf8)))
}

access(all) fun main() {
    show(HashAlgorithm.SHA2_256, "abc")
    // expect: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    show(HashAlgorithm.SHA2_384, "abc")
    // expect: "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7"
    show(HashAlgorithm.SHA3_256, "abc")
    // expect: "3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532"
    show(HashAlgorithm.SHA3_384, "abc")
    // expect: "ec01498288516fc926459f58e2c6ad8df9b473cb0fc08c2596da7cf0e49be4b298d88cea927ac7f539f1edf228376d25"
    show(HashAlgorithm.KECCAK_256, "")
    // expect: "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470"
    show(HashAlgorithm.KECCAK_256, "abc")
    // expect: "4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45"

    let sha = HashAlgorithm(rawValue: 1)!
    let padding: [UInt8] = []
    while padding.length < 29 { padding.append(0) }
    log(sha.hashWithTag([1], tag: "tag") == sha.hash("tag".utf8.concat(padding).concat([1])))  // expect: true
    log(sha.hashWithTag([1], tag: "") == sha.hash([1]))  // expect: true
    log(HashAlgorithm(rawValue: 0))  // expect: nil
    let kmac = HashAlgorithm.KMAC128_BLS_BLS12_381
    log(kmac.hash([1]).length)  // expect: 128
    // From `openssl mac`, with the tag and the name of the BLS cipher suite as the key.
    log(String.encodeHex(kmac.hash("abc".utf8).slice(from: 0, upTo: 16)))
    // expect: "6f7f77150ba746d7bfefa3500460f1a0"
    log(String.encodeHex(kmac.hashWithTag("abc".utf8, tag: "tag").slice(from: 112, upTo: 128)))
    // expect: "4e003237cc1f4815f75e90a462d6c74a"
    log(sha.hashWithTag([], tag: "12345678901234567890123456789012").length)  // expect: 32
    sha.hashWithTag([], tag: "123456789012345678901234567890123")  // expect error: failure
}
