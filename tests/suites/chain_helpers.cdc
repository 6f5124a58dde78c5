import Test

access(all) let first = Test.createAccount()

/// Runs a script that gives the value of an expression. `head` comes before its `main`.
access(all) fun evaluate(_ head: String, _ expression: String): AnyStruct {
    let result = Test.executeScript("\(head)\naccess(all) fun main(): AnyStruct { return \(expression) }", [])
    Test.expect(result, Test.beSucceeded())
    return result.returnValue!
}

/// A transaction that imports a contract and runs statements.
access(all) fun using(_ name: String, _ statements: String): Test.Transaction {
    let code = "import \"\(name)\"\ntransaction { execute { \(statements) } }"
    return Test.Transaction(code: code, authorizers: [], signers: [], arguments: [])
}
