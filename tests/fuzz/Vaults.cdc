// Resources inside resources, for the fuzzer of stored values.
contract Vaults {
    resource Vault {
        event ResourceDestroyed(balance: UFix64 = self.balance)

        let balance: UFix64
        let parts: @{String: Vault}
        let spare: @Vault?

        init(parts: @{String: Vault}, spare: @Vault?) {
            self.balance = 1.5
            self.parts <- parts
            self.spare <- spare
        }

        fun total(): UFix64 {
            var sum = self.balance + (self.spare?.total() ?? 0.0) + (self[Bonus]?.amount() ?? 0.0)
            for name in self.parts.keys {
                sum = sum + self.parts[name]?.total()!
            }
            return sum
        }
    }

    attachment Bonus for Vault {
        fun amount(): UFix64 { return base.balance }
    }

    let reserve: @Vault

    fun make(): @Vault {
        let part <- attach Bonus() to <-create Vault(parts: <-{}, spare: nil)
        return <-create Vault(parts: <-{"part": <-part}, spare: <-create Vault(parts: <-{}, spare: nil))
    }

    /// With small pages it has trees of several levels, of which one is shared.
    fun largeTable(): {String: [Int]} {
        let long: [Int] = []
        for number in InclusiveRange(1, 90) { long.append(number) }
        let table = {"long": long, "twin": long}
        for number in InclusiveRange(1, 30) { table[number.toString()] = [number] }
        return table
    }

    init() {
        self.reserve <- create Vault(parts: <-{}, spare: nil)
    }
}
