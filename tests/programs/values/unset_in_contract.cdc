// Any code can reach a contract by its name, also while it is being initialised.
access(all) contract Fees {
    access(all) struct Config {
        access(all) let double: UFix64
        init() {
            self.double = Fees.rate * 2.0  // expect error: use-before-initialization
        }
    }

    access(all) let config: Config
    access(all) let rate: UFix64
    init() {
        self.config = Config()
        self.rate = 1.5
    }
}

access(all) fun main() { log(Fees.rate) }
