// The type of a literal shows at run time, so it must be the one that Flow infers.
access(all) resource interface Receiver {}
access(all) resource interface Vault: Receiver {
    access(all) fun balance(): Int { return 1 }
}
access(all) resource Coin: Vault {}
access(all) resource Ticket {}

access(all) fun main() {
    let meta: {String: AnyStruct} = {"name": "x"}
    let found: [AnyStruct?] = [meta["name"]]
    log([meta["name"]].getType())  // expect: Type<[AnyStruct]>()
    log({1: meta["name"], 2: meta["id"]}.getType())  // expect: Type<{Int: AnyStruct}>()
    log([found].getType())  // expect: Type<[[AnyStruct]]>()
    log([found, nil].getType())  // expect: Type<[[AnyStruct]?]>()
    log([true ? found : found].length)  // expect: 1

    // `AnyResource` keeps its `?`.
    let coin: @Coin? <- create Coin()
    let mixed <- [<-create Ticket(), <-coin]
    log(mixed.getType())  // expect: Type<[AnyResource?]>()
    destroy mixed

    let plain: @{Vault} <- create Coin()
    let explicit: @{Vault, Receiver} <- create Coin()
    let references = [&plain as &{Vault}, &explicit as &{Vault, Receiver}]
    log(references[1].balance())  // expect: 1
    let both <- [<-plain, <-explicit]
    log(both[1].balance())  // expect: 1
    destroy both
}
