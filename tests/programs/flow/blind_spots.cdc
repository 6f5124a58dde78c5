// Sound branching that Flow rejects, each beside a form that it accepts.
access(all) resource Coin {}

access(all) struct Fee {
    access(all) let flat: Int
    access(all) let rate: Int
    access(all) let floor: Int
    access(all) let cap: Int

    init(tier: Int) {
        if tier > 0 { self.flat = 1 } else { panic("no tier") }
        switch tier {  // expect warning: rejected-by-flow
        case 1: self.rate = 10
        case 2: self.rate = 20
        default: panic("no such tier")
        }
        if tier > 2 { panic("no such tier") } else if tier == 1 { self.floor = 1 } else { self.floor = 2 }
        if tier == 1 {
            self.cap = 100
        } else {
            if tier > 2 { panic("no such tier") }
            self.cap = 200  // expect warning: rejected-by-flow
        }
    }
}

access(all) fun returnsLast(_ coin: @Coin, _ n: Int): @Coin? {
    if n == 0 { destroy coin } else if n == 1 { return <-coin } else { return <-coin }  // expect warning: rejected-by-flow
    return nil
}

access(all) fun returnsFirst(_ coin: @Coin, _ n: Int): @Coin? {
    if n == 1 { return <-coin } else if n == 2 { return <-coin } else { destroy coin }
    return nil
}

access(all) fun main() {
    log(Fee(tier: 2).rate)  // expect: 20
    destroy returnsLast(<-create Coin(), 1)
}
