// The last assignment may call a method, or hand out `self`, before the field has its value.
access(all) struct interface Owned { access(all) let holder: Address }

access(all) fun holderOf(_ owned: &{Owned}): Address {
    return owned.holder  // expect error: use-before-initialization
}

access(all) struct Deed: Owned {
    access(all) let holder: Address
    init() { self.holder = holderOf(&self as &Deed) }
}

access(all) fun main() { Deed() }
