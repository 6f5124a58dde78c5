/// A contract of the usual shape. `bench/scaling` repeats it under other names to time the compiler.
access(all) contract Market {

    access(all) entitlement Owner

    access(all) event Listed(id: UInt64, price: UFix64, seller: Address?)
    access(all) event Sold(id: UInt64, price: UFix64)

    access(all) let stallPath: StoragePath
    access(all) var minted: UInt64

    /// A share of each sale.
    access(all) struct Royalty {
        access(all) let receiver: Address
        access(all) let share: UFix64

        view init(receiver: Address, share: UFix64) {
            pre {
                share <= 1.0: "a share is at most 1.0, not ".concat(share.toString())
            }
            self.receiver = receiver
            self.share = share
        }
    }

    access(all) resource Item {
        access(all) let id: UInt64
        access(all) let traits: {String: String}
        access(all) let royalties: [Royalty]

        init(traits: {String: String}, royalties: [Royalty]) {
            Market.minted = Market.minted + 1
            self.id = Market.minted
            self.traits = traits
            self.royalties = royalties
        }

        /// What is left of a price once the royalties are paid.
        access(all) view fun proceeds(price: UFix64): UFix64 {
            var left = price
            for royalty in self.royalties {
                left = left - price * royalty.share
            }
            return left
        }
    }

    /// What anyone may do at a stall.
    access(all) resource interface Counter {
        access(all) view fun ids(): [UInt64]

        access(all) view fun borrowItem(_ id: UInt64): &Item? {
            post {
                result == nil || result?.id == id: "the stall gave the wrong item"
            }
        }

        access(all) fun buy(id: UInt64, offer: UFix64): @Item
    }

    access(all) resource Stall: Counter {
        access(self) var items: @{UInt64: Item}
        access(self) let prices: {UInt64: UFix64}
        access(all) var takings: UFix64

        init() {
            self.items <- {}
            self.prices = {}
            self.takings = 0.0
        }

        access(all) view fun ids(): [UInt64] {
            return self.items.keys
        }

        access(all) view fun borrowItem(_ id: UInt64): &Item? {
            return &self.items[id]
        }

        /// Puts an item up for sale.
        access(Owner) fun list(item: @Item, price: UFix64) {
            let id = item.id
            self.prices[id] = price
            self.items[id] <-! item
            emit Listed(id: id, price: price, seller: self.owner?.address)
        }

        access(all) fun buy(id: UInt64, offer: UFix64): @Item {
            let price = self.prices.remove(key: id)
                ?? panic("item \(id) is not for sale")
            assert(offer >= price, message: "the offer is below the price")

            let item <- self.items.remove(key: id)!
            self.takings = self.takings + item.proceeds(price: price)
            emit Sold(id: id, price: price)
            return <-item
        }
    }

    access(all) fun mint(traits: {String: String}, royalties: [Royalty]): @Item {
        return <-create Item(traits: traits, royalties: royalties)
    }

    /// The stall of an account, if it has published one.
    access(all) fun counterOf(_ address: Address): &{Counter}? {
        return getAccount(address).capabilities.borrow<&{Counter}>(/public/stall)
    }

    init() {
        self.stallPath = /storage/stall
        self.minted = 0

        self.account.storage.save(<-create Stall(), to: self.stallPath)
        let counter = self.account.capabilities.storage.issue<&{Counter}>(self.stallPath)
        self.account.capabilities.publish(counter, at: /public/stall)
    }
}
