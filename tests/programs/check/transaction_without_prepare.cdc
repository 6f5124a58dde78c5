// Only `prepare` can set a transaction's fields.
transaction {
    let total: Int  // expect error: transaction-missing-prepare
}
