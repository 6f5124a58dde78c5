access(all) fun bytes(_ first: String, _ second: String): [UInt8] {
    return first.concat(second).decodeHex()
}

access(all) fun main() {
    // RFC 6979, A.2.5: P-256 with SHA-256, on the message "sample".
    let p256 = PublicKey(
        publicKey: bytes(
            "60fed4ba255a9d31c961eb74c6356d68c049b8923b61fa6ce669622e60f29fb6",
            "7903fe1008b8bc99a41ae9e95628bc64f2f1b20c2d7e9f5177a3c294d4462299"
        ),
        signatureAlgorithm: SignatureAlgorithm.ECDSA_P256
    )
    let signature = bytes(
        "efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716",
        "f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8"
    )
    fun check(_ key: PublicKey, _ signature: [UInt8], _ tag: String, _ hash: HashAlgorithm): Bool {
        return key.verify(signature: signature, signedData: "sample".utf8, domainSeparationTag: tag, hashAlgorithm: hash)
    }
    log(check(p256, signature, "", HashAlgorithm.SHA2_256))  // expect: true
    log(check(p256, signature, "tag", HashAlgorithm.SHA2_256))  // expect: false
    log(check(p256, signature, "", HashAlgorithm.SHA3_256))  // expect: false
    log(check(p256, [1, 2, 3], "", HashAlgorithm.SHA2_256))  // expect: false

    // The generator of secp256k1 from SEC 2, whose private key is 1. In this signature r has its top bit
    // set and s starts with a zero byte.
    let koblitz = PublicKey(
        publicKey: bytes(
            "79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798",
            "483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8"
        ),
        signatureAlgorithm: SignatureAlgorithm.ECDSA_secp256k1
    )
    let tagged = bytes(
        "f219ea5d6b54701c1c14de5b557eb42a8d13f3abbcd08affcc2a5e6b049b8d63",
        "0020e800ee7bccd3f6253a25a159d6c2f0c89985a2de9a22c64171b7c7ba8f63"
    )
    log(check(koblitz, tagged, "tag", HashAlgorithm.SHA3_256))  // expect: true
    log(check(koblitz, tagged, "", HashAlgorithm.SHA3_256))  // expect: false

    koblitz.publicKey[0] = 0
    log(koblitz.publicKey[0])  // expect: 121
    let curve = SignatureAlgorithm.ECDSA_P256
    PublicKey(publicKey: koblitz.publicKey, signatureAlgorithm: curve)  // expect error: invalid-public-key
}
