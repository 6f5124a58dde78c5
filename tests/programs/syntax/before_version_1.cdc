// Syntax that Cadence 1.0 removed is named, with its replacement.
pub resource Locker { // expect error: syntax
    priv let code: Int // expect error: syntax
    pub(set) var label: String // expect error: syntax
    access(all) let view: &Locker{Peek} // expect error: syntax
    access(all) let master: auth &Locker // expect error: syntax
    access(all) let check: ((Int): Bool) // expect error: syntax
    destroy() {} // expect error: syntax
}
