access(all) fun main() {
    log(BLS.getType())  // expect: Type<BLS>()
    log(BLS.aggregateSignatures([]))  // expect: nil
    log(BLS.aggregatePublicKeys([]))  // expect: nil
    BLS.aggregateSignatures([[1], [2]])  // expect error: unsupported
}
