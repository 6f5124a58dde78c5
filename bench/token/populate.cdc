// Creates accounts, each as open.cdc would leave it.
import Token from 0x1

transaction(count: Int) {
    prepare(payer: auth(BorrowValue) &Account) {
        for ignored in InclusiveRange(1, count) {
            let account = Account(payer: payer)
            account.storage.save(<-Token.faucet(), to: /storage/vault)
            let receiver = account.capabilities.storage.issue<&{Token.Receiver}>(/storage/vault)
            account.capabilities.publish(receiver, at: /public/receiver)
        }
    }
}
