access(all) fun main() {
    let mine = getAuthAccount<auth(Capabilities) &Account>(0x1).capabilities
    let theirs = getAuthAccount<auth(Capabilities) &Account>(0x2).capabilities
    theirs.publish(mine.storage.issue<&Int>(/storage/n), at: /public/n)  // expect error: capability-address-publishing
}
