import "Bank"

transaction(amount: UFix64) {
    let purse: @Bank.Purse

    prepare(payer: auth(Storage) &Account) {
        self.purse <- Bank.open() // open
    }

    execute {
        let paid <- self.purse.pay(amount) // pay
        log(paid.balance) // log
        destroy paid
        destroy self.purse // destroy
    } // end
}
