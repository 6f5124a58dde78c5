// `ResourceDestroyed` makes no room for structs, resources, enums or other events; without it, nothing is nested.
// flags: --relaxed-access
resource Crate {
    event ResourceDestroyed()
    entitlement Open
    struct Slat {}  // expect error: invalid-nested-declaration
}

resource Barrel {
    entitlement Tap  // expect error: invalid-nested-declaration
}
