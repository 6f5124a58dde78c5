// Resources that move between collections, and are read through references.

access(all) resource interface Item {
    access(all) let id: UInt64
    access(all) view fun rarity(): UFix64
}

access(all) resource Card: Item {
    access(all) let id: UInt64
    access(all) let traits: {String: UFix64}

    init(id: UInt64) {
        self.id = id
        self.traits = {"shine": UFix64(id % 7), "age": UFix64(id % 3)}
    }

    access(all) view fun rarity(): UFix64 {
        return (self.traits["shine"] ?? 0.0) * 1.5 + (self.traits["age"] ?? 0.0)
    }
}

access(all) resource Album {
    access(self) var items: @{UInt64: {Item}}

    init() {
        self.items <- {}
    }

    access(all) fun put(_ item: @{Item}) {
        let old <- self.items[item.id] <- item
        destroy old
    }

    access(all) fun take(_ id: UInt64): @{Item} {
        return <-(self.items.remove(key: id) ?? panic("no such item"))
    }

    access(all) view fun look(_ id: UInt64): &{Item}? {
        return &self.items[id]
    }

    access(all) view fun ids(): [UInt64] {
        return self.items.keys
    }
}

access(all) fun main(n: Int): UFix64 {
    let albums <- [<-create Album(), <-create Album()]
    var worth = 0.0
    var next: UInt64 = 0
    for round in InclusiveRange(1, n) {
        for count in InclusiveRange(1, 200) {
            albums[0].put(<-create Card(id: next % 400))
            next = next + 1
        }
        for id in albums[0].ids() {
            worth = worth + (albums[0].look(id)?.rarity() ?? 0.0)
            albums[1].put(<-albums[0].take(id))
        }
    }
    destroy albums
    return worth
}
