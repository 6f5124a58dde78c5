// Fills account 0x1 with a record of each domain, and uses those of one domain in every way.
import C from 0x1
import Vaults from 0x1

fun fill(_ account: auth(Storage, Capabilities, Inbox, Keys) &Account) {
    account.storage.save(C.describe()[0], to: /storage/values)
    account.storage.save(C.Pair(), to: /storage/pair)
    account.storage.save(<-Vaults.make(), to: /storage/vault)
    account.storage.save(Vaults.largeTable(), to: /storage/table)
    let capability = account.capabilities.storage.issue<&Vaults.Vault>(/storage/vault)
    account.capabilities.publish(capability, at: /public/vault)
    account.inbox.publish(account.capabilities.account.issue<&Account>(), name: "gift", recipient: 0x1)
    let point = "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
        .concat("4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5")
    let key = PublicKey(publicKey: point.decodeHex(), signatureAlgorithm: SignatureAlgorithm.ECDSA_P256)
    account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
}

fun useStorage(_ account: auth(Storage) &Account) {
    log(account.storage.borrow<&Vaults.Vault>(from: /storage/vault)?.total())
    log(account.storage.copy<C.Pair>(from: /storage/pair)?.b)
    for path in account.storage.storagePaths {
        if account.storage.type(at: path)!.isSubtype(of: Type<@AnyResource>()) {
            let moved <- account.storage.load<@AnyResource>(from: path)
            log(&moved as &AnyResource?)
            destroy moved
        } else {
            let value = account.storage.load<AnyStruct>(from: path)!
            log(value)
            account.storage.save(value, to: path)
        }
    }
}

fun usePages(_ account: auth(Storage) &Account) {
    let table = account.storage.borrow<auth(Mutate) &{String: [Int]}>(from: /storage/table)!
    for name in table.keys {
        log(table.containsKey(name) ? table[name]!.length : -1)
        if name.length == 1 { table.remove(key: name) }
    }
    if var row = table.remove(key: "long") {
        row.insert(at: row.length / 2, row.removeFirst())
        table["again"] = row
        table["and again"] = row
    }
    log(account.storage.used)
}

fun useCapabilities(_ account: auth(Capabilities, Inbox) &Account) {
    log(account.capabilities.borrow<&Vaults.Vault>(/public/vault)?.total())
    log(account.capabilities.unpublish(/public/vault))
    log(account.inbox.claim<&Account>("gift", provider: 0x1)!.borrow()?.address)
    for controller in account.capabilities.storage.getControllers(forPath: /storage/vault) {
        controller.setTag(controller.tag.concat(controller.borrowType.identifier))
        log([controller.capability, controller.capabilityID, controller.target()])
        controller.retarget(/storage/pair)
        controller.delete()
    }
    for controller in account.capabilities.account.getControllers() {
        log(controller.capability)
        controller.delete()
    }
    log(account.capabilities.storage.issue<&Int>(/storage/other))
}

fun useKeys(_ account: auth(Keys) &Account) {
    account.keys.forEach(fun (key: AccountKey): Bool {
        log([key, key.publicKey.publicKey, key.hashAlgorithm.hash([1])])
        return true
    })
    log(account.keys.revoke(keyIndex: 0))
}

transaction(domain: Int) {
    prepare(account: auth(Storage, Capabilities, Inbox, Keys) &Account) {
        // The numbers are those of `Domain`.
        switch domain {
        case 0:
            fill(account)
        case 1:
            useStorage(account)
        case 12:
            usePages(account)
            useStorage(account)
        case 13:
            usePages(account)
        case 6:
            useKeys(account)
        case 7:
            useCapabilities(account)
            useKeys(account)
        case 8:
            log([Vaults.reserve.total(), C.describe()])
        case 11:
            log([getCurrentBlock(), getBlock(at: 1), Vaults.reserve.uuid])
        default:
            useCapabilities(account)
        }
    }
}
