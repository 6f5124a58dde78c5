access(all) fun main() {
    BLS.aggregateSignatures([[1], [2]])  // expect error: unsupported
}
