// Access modifiers under Flow's strict rule.
access(all) entitlement Open
access(all) entitlement Lock
access(all) entitlement Key
access(all) entitlement mapping Keyring {
    Key -> Open
    Key -> Lock
}

access(all) contract Bank {
    access(all) struct Safe {
        access(self) let code: Int
        access(contract) let branch: Int
        access(all) var label: String
        access(mapping Keyring) let boxes: [Int]
        access(Open) fun open() {}
        access(contract) init() {
            self.code = 1
            self.branch = 2
            self.label = ""
            self.boxes = []
        }
    }

    access(all) fun inspect(_ safe: Safe): Int {
        return safe.branch + safe.code  // expect error: invalid-access
    }
}

access(all) fun outside(_ safe: Bank.Safe, _ seen: &Bank.Safe, _ either: auth(Key | Open) &Bank.Safe) {
    safe.open()
    seen.open()  // expect error: invalid-access
    log(safe.branch)  // expect error: invalid-access
    safe.label = "mine"  // expect error: invalid-assignment-access
    seen.boxes[0] = 1  // expect error: unauthorized-reference-assignment
    let boxes = either.boxes  // expect error: unrepresentable-entitlement-map-output
    let another = Bank.Safe()  // expect error: invalid-access
    access(all) let local = 1  // expect error: invalid-access-modifier
}

fun bare() {}  // expect error: missing-access-modifier
access(self) struct Hidden {}  // expect error: invalid-access-modifier
access(Open) fun global() {}  // expect error: invalid-entitlement-access
access(mapping Keyring) let mapped = 1  // expect error: invalid-mapping-access

access(all) struct interface Door {
    access(self) fun creak()  // expect error: invalid-access-modifier
    access(mapping Keyring) let handle: &Int  // expect error: invalid-mapping-access-member-type
    access(all) let hinge: auth(mapping Keyring) &Int  // expect error: invalid-mapping-authorization
    access(Int) fun a()  // expect error: invalid-non-entitlement-access
    access(Keyring) fun b()  // expect error: mapping-access-missing-keyword
    access(mapping Open) let c: [Int]  // expect error: invalid-entitlement-mapping-type
}

access(all) entitlement mapping Faulty {
    Int -> Open  // expect error: invalid-non-entitlement-type-in-mapping
    include Open  // expect error: invalid-entitlement-mapping-inclusion
    include Keyring
    include Keyring  // expect error: duplicate-entitlement-mapping-inclusion
    include Faulty  // expect error: cyclic-entitlement-mapping
}
