// flags: --signer 0x1
// New accounts take addresses in order, and a revoked key keeps its index. A weight has no
// fraction, and no limit.
transaction {
    prepare(payer: auth(Storage) &Account) {
        let account = Account(payer: payer)
        log([account.address, Account(payer: payer).address])  // expect: [0x0000000000001000, 0x0000000000001001]

        // The generator of P-256.
        let x = "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
        let y = "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5"
        let key = PublicKey(publicKey: x.concat(y).decodeHex(), signatureAlgorithm: SignatureAlgorithm.ECDSA_P256)
        let first = account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
        account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA2_256, weight: 1.9)
        log(account.keys.revoke(keyIndex: 0)!.isRevoked)  // expect: true
        log(first.isRevoked)  // expect: false
        log(account.keys.count)  // expect: 2
        log(account.keys.get(keyIndex: 2))  // expect: nil
        account.keys.forEach(fun (key: AccountKey): Bool {
            log("\(key.keyIndex) \(key.weight) \(key.isRevoked)")
            return true
        })
        // expect: "0 1000.00000000 true"
        // expect: "1 1.00000000 false"
        let heavy = account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 2000.5)
        log(heavy.weight)  // expect: 2000.00000000
        account.keys.get(keyIndex: -1)  // expect error: overflow
    }
}
