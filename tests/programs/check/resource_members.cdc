// A container of resources has only the members that neither copy nor drop an element.
access(all) resource Coin {}

access(all) fun spend(_ coin: @Coin) { destroy coin }

access(all) fun optionals(coin: @Coin?, coins: @[Coin]?, nested: @Coin??, any: @AnyResource?) {
    coin.map(spend)  // expect error: invalid-resource-optional-member
    coins.map(fun (coins: @[Coin]) { destroy coins })  // expect error: invalid-resource-optional-member
    nested?.map(spend)  // expect error: invalid-resource-optional-member
    any.map(fun (any: @AnyResource) { destroy any })  // expect error: invalid-resource-optional-member
    coins?.map(spend)  // expect error: invalid-resource-array-member
    let kind = coin.getType()
    let id = (&coin as &Coin?).map(fun (coin: &Coin): UInt64 { return coin.uuid })
    destroy [<-coin, <-coins, <-nested, <-any]
}

access(all) fun throughReferences(list: &[Coin?], table: &{Int: Coin}) {
    list.reverse  // expect error: invalid-resource-array-member
    table.values  // expect error: invalid-resource-dictionary-member
    let sizes = [list.length, table.length, table.keys.length]
}
