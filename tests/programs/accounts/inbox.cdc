// Only the recipient can claim a capability, and only once.
access(all) fun inboxOf(_ address: Address): auth(Inbox) &Account.Inbox {
    return getAuthAccount<auth(Inbox) &Account>(address).inbox
}

access(all) fun main() {
    let provider = getAuthAccount<auth(Storage, Capabilities) &Account>(0x1)
    provider.storage.save([5], to: /storage/n)
    let capability = provider.capabilities.storage.issue<&[Int]>(/storage/n)
    inboxOf(0x1).publish(capability, name: "n", recipient: 0x2)
    log(inboxOf(0x3).claim<&[Int]>("n", provider: 0x1))  // expect: nil
    log(*inboxOf(0x2).claim<&[Int]>("n", provider: 0x1)!.borrow()!)  // expect: [5]
    log(inboxOf(0x1).unpublish<&[Int]>("n"))  // expect: nil

    inboxOf(0x1).publish(capability, name: "n", recipient: 0x2)
    inboxOf(0x1).unpublish<&String>("n")  // expect error: force-cast-type-mismatch
}
