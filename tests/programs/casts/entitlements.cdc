// No cast wins back an entitlement that a conversion gave up.
access(all) entitlement Read
access(all) entitlement Write
access(all) struct interface Shape {}
access(all) struct Square: Shape {}

access(all) fun main() {
    let full = &Square() as auth(Read, Write) &Square
    let reader: auth(Read) &{Shape} = full
    log((reader as? auth(Read) &Square) != nil)    // expect: true
    log((reader as? auth(Write) &Square) != nil)   // expect: false

    let any: AnyStruct = full
    log((any as? &Square) != nil)                  // expect: true
    log((any as? auth(Read) &Square) != nil)       // expect: false

    let all = [[full]]
    let readers: [[auth(Read) &{Shape}]] = all
    log((readers as? [[auth(Read) &Square]]) != nil)   // expect: true
    log((readers[0] as? [auth(Write) &Square]) != nil) // expect: false
    log(((&all as &AnyStruct) as? &[[auth(Read) &Square]]) != nil)  // expect: false

    let getter: AnyStruct = fun (): auth(Read) &Square { return full }
    log((getter as? fun(): &Square) != nil)             // expect: true
    log((getter as? fun(): auth(Read) &Square) != nil)  // expect: false
}
