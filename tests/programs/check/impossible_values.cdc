// What can be told from the types alone never to work.
access(all) struct interface Named {}
access(all) struct Stone {}

access(all) fun misuse(account: auth(Storage) &Account) {
    account.storage.save(fun () {}, to: /storage/function)  // expect error: type-mismatch
    Stone() as? {Named}  // expect error: type-mismatch
}
