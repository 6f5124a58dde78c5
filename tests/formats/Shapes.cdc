access(all) contract Shapes {
    access(all) entitlement Draw
    access(all) entitlement mapping Tools { Draw -> Mutate }

    access(all) enum Kind: UInt8 {
        access(all) case round
        access(all) case angular
    }

    access(all) struct interface Shape {
        access(all) fun area(): UFix64 {
            post { result > 0.0: "a shape has an area" }
        }
    }
}
