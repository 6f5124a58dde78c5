access(all) fun main() {
    log(BLS.getType())  // expect: Type<BLS>()
    BLS.aggregateSignatures([[1], [2]])  // expect error: unsupported
}
