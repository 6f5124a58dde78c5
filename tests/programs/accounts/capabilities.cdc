// A capability follows its controller: to a new target, and out of existence.
access(all) fun main() {
    let account = getAuthAccount<auth(Storage, Capabilities) &Account>(0x1)
    account.storage.save([1], to: /storage/a)
    account.storage.save([2], to: /storage/ab)
    let capability = account.capabilities.storage.issue<auth(Insert) &[Int]>(/storage/a)
    let other = account.capabilities.storage.issue<&[Int]>(/storage/ab)
    log([capability.id, other.id])  // expect: [1, 2]
    log(account.capabilities.storage.getControllers(forPath: /storage/a).length)  // expect: 1

    account.capabilities.publish(capability, at: /public/list)
    let published = getAccount(0x1).capabilities
    log(*published.borrow<&[Int]>(/public/list)!)  // expect: [1]
    log(published.borrow<auth(Remove) &[Int]>(/public/list))  // expect: nil
    log(published.get<&String>(/public/list).id)  // expect: 0

    let controller = account.capabilities.storage.getController(byCapabilityID: 1)!
    controller.setTag("mine")
    log(account.capabilities.storage.getController(byCapabilityID: 1)!.tag)  // expect: "mine"
    controller.retarget(/storage/ab)
    log(*capability.borrow()!)  // expect: [2]
    log(account.capabilities.storage.getControllers(forPath: /storage/ab).length)  // expect: 2
    log(account.capabilities.account.getController(byCapabilityID: 1))  // expect: nil

    let toAccount = account.capabilities.account.issue<auth(Storage) &Account>()
    log(toAccount.borrow()!.storage.copy<[Int]>(from: /storage/a))  // expect: [1]

    controller.delete()
    log(capability.check())  // expect: false
    log(published.exists(/public/list))  // expect: true
    controller.target()  // expect error: failure
}
