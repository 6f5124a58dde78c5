import "Pool"

access(all) fun main(): [UInt] {
    return [Pool.coins, Pool.shares]
}
