// A reference that shows fewer entitlements than its container has neither gives them out nor forges them.
access(all) entitlement Spend

access(all) fun main() {
    let spender = &1 as auth(Spend) &Int
    let rows = [[spender], [spender]]
    let weak = &rows as auth(Mutate) &[[&Int]]
    log(weak.reverse() as? [[auth(Spend) &Int]])  // expect: nil
    log(weak.removeLast() as? [auth(Spend) &Int]) // expect: nil
    let kept = (&rows[0] as &[&Int]).filter(view fun (each: &Int): Bool { return true })
    log(kept.getType())                           // expect: Type<[&Int]>()

    let getters = {1: fun (): auth(Spend) &Int { return spender }}
    let seen = &getters as auth(Mutate) &{Int: fun(): &Int}
    log(seen[1] as? fun(): auth(Spend) &Int)      // expect: nil
    var taken: (fun(): &Int)? = nil
    seen[1] <-> taken
    log(taken as? fun(): auth(Spend) &Int)        // expect: nil

    let row = &rows[0] as auth(Mutate) &[auth(Spend) &AnyStruct]
    row.append(spender)
    log(rows)                                     // expect: [[1, 1]]
    let open: auth(Mutate) &[&AnyStruct] = row
    open[0] = &2 as &Int                          // expect error: container-mutation
}
