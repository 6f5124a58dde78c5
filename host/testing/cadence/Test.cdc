// What `import Test` gives. Its native functions are in stdlib/testing, and so are `assert`, `fail`, `expect`,
// `equal` and `newMatcher`, whose signatures Cadence cannot express. They fill in the fields of the structs
// here in the order of declaration.
access(all) contract Test {

    // Accounts.

    access(all) struct TestAccount {
        access(all) let address: Address
        access(all) let publicKey: PublicKey

        init(address: Address, publicKey: PublicKey) {
            self.address = address
            self.publicKey = publicKey
        }
    }

    access(all) native fun createAccount(): TestAccount
    access(all) native fun getAccount(_ address: Address): TestAccount

    access(all) fun serviceAccount(): TestAccount {
        return self.getAccount(0x1)
    }

    // Results.

    access(all) enum ResultStatus: UInt8 {
        access(all) case succeeded
        access(all) case failed
    }

    access(all) struct Error {
        access(all) let message: String

        init(_ message: String) {
            self.message = message
        }
    }

    access(all) struct interface Result {
        access(all) let status: ResultStatus
        access(all) let error: Error?
    }

    access(all) struct ScriptResult: Result {
        access(all) let status: ResultStatus
        access(all) let error: Error?
        access(all) let returnValue: AnyStruct?

        init(status: ResultStatus, returnValue: AnyStruct?, error: Error?) {
            self.status = status
            self.error = error
            self.returnValue = returnValue
        }
    }

    access(all) struct TransactionResult: Result {
        access(all) let status: ResultStatus
        access(all) let error: Error?
        access(all) let computationUsed: UInt64

        init(status: ResultStatus, error: Error?, computationUsed: UInt64) {
            self.status = status
            self.error = error
            self.computationUsed = computationUsed
        }
    }

    // Running code on the chain.

    access(all) struct Transaction {
        access(all) let code: String
        access(all) let authorizers: [Address]
        access(all) let signers: [TestAccount]
        access(all) let arguments: [AnyStruct]

        init(code: String, authorizers: [Address], signers: [TestAccount], arguments: [AnyStruct]) {
            self.code = code
            self.authorizers = authorizers
            self.signers = signers
            self.arguments = arguments
        }
    }

    access(all) native fun executeScript(_ script: String, _ arguments: [AnyStruct]): ScriptResult
    access(all) native fun deployContract(name: String, path: String, arguments: [AnyStruct]): Error?
    access(all) native fun executeNextTransaction(): TransactionResult?
    access(all) native fun commitBlock()

    access(all) fun addTransaction(_ tx: Transaction) {
        let signers: [Address] = []
        for signer in tx.signers {
            signers.append(signer.address)
        }
        self.enqueue(tx.code, tx.authorizers, signers, tx.arguments)
    }

    access(all) fun executeTransaction(_ tx: Transaction): TransactionResult {
        return self.executeTransactions([tx])[0]
    }

    access(all) fun executeTransactions(_ transactions: [Transaction]): [TransactionResult] {
        let results: [TransactionResult] = []
        for each in transactions {
            self.addTransaction(each)
            results.append(self.executeNextTransaction()!)
        }
        self.commitBlock()
        return results
    }

    // The chain's history and its clock.

    access(all) native fun events(): [AnyStruct]
    access(all) native fun eventsOfType(_ type: Type): [AnyStruct]
    access(all) native fun logs(): [String]
    access(all) native fun reset(to height: UInt64)
    access(all) native fun createSnapshot(name: String)
    access(all) native fun loadSnapshot(name: String)
    access(all) native fun moveTime(by delta: Fix64)
    access(all) native fun freezeTime()
    access(all) native fun unfreezeTime()

    access(all) native fun readFile(_ path: String): String

    /// What Flow's runner puts behind the functions above. Here they are native, and only a test's own types
    /// conform to this.
    access(all) struct interface BlockchainBackend {
        access(all) fun createAccount(): TestAccount
        access(all) fun getAccount(_ address: Address): TestAccount
        access(all) fun serviceAccount(): TestAccount

        access(all) fun executeScript(_ script: String, _ arguments: [AnyStruct]): ScriptResult
        access(all) fun deployContract(name: String, path: String, arguments: [AnyStruct]): Error?
        access(all) fun executeNextTransaction(): TransactionResult?
        access(all) fun commitBlock()
        access(all) fun addTransaction(_ tx: Transaction)

        access(all) fun events(_ type: Type?): [AnyStruct]
        access(all) fun logs(): [String]
        access(all) fun reset(to height: UInt64)
        access(all) fun createSnapshot(name: String): Error?
        access(all) fun loadSnapshot(name: String): Error?
        access(all) fun moveTime(by delta: Fix64)
        access(all) fun freezeTime()
        access(all) fun unfreezeTime()
    }

    // Assertions.

    access(all) native fun assertEqual(_ expected: AnyStruct, _ actual: AnyStruct)
    access(all) native fun expectFailure(_ functionWrapper: fun(): Void, errorMessageSubstring: String)

    /// In a test with parameters, discards the run unless the condition holds. In any other, that is a failure.
    access(all) view native fun assume(_ condition: Bool)

    access(all) fun assertError(_ result: {Result}, errorMessage: String) {
        if let error = result.error {
            if !error.message.contains(errorMessage) {
                self.fail(message: "it failed without saying \"\(errorMessage)\":\n\(error.message)")
            }
        } else {
            self.fail(message: "it was meant to fail with \"\(errorMessage)\", and did not")
        }
    }

    access(self) fun expectAny(_ value: AnyStruct, _ matcher: Matcher) {
        if matcher.test(value) {
            return
        }
        let wish = matcher.expectation == "" ? "" : ", expected: ".concat(matcher.expectation)
        if let outcome = value as? {Result} {
            let cause = outcome.error == nil ? "" : "\n".concat(outcome.error!.message)
            let state = outcome.status == ResultStatus.succeeded ? "a success" : "a failure"
            self.fail(message: "given value is: \(state)\(wish)\(cause)")
        }
        if let error = value as? Error {
            self.fail(message: "given value is: an error\(wish)\n\(error.message)")
        }
        self.fail(message: "given value is: \(self.show(value))\(wish)")
    }

    // Matchers.

    access(all) struct Matcher {
        access(all) let test: fun(AnyStruct): Bool
        /// What it accepts, for messages; empty if that is not known.
        access(contract) let expectation: String

        view init(test: fun(AnyStruct): Bool) {
            self.test = test
            self.expectation = ""
        }

        access(all) fun and(_ other: Matcher): Matcher {
            let first = self.test
            return Test.makeMatcher(self.joinedWith(other, "and"), fun (value: AnyStruct): Bool {
                return first(value) ? other.test(value) : false
            })
        }

        access(all) fun or(_ other: Matcher): Matcher {
            let first = self.test
            return Test.makeMatcher(self.joinedWith(other, "or"), fun (value: AnyStruct): Bool {
                return first(value) ? true : other.test(value)
            })
        }

        access(self) view fun joinedWith(_ other: Matcher, _ word: String): String {
            let isKnown = self.expectation != "" && other.expectation != ""
            return isKnown ? "(\(self.expectation) \(word) \(other.expectation))" : ""
        }
    }

    access(all) view fun not(_ matcher: Matcher): Matcher {
        let expectation = matcher.expectation == "" ? "" : "not ".concat(matcher.expectation)
        return self.makeMatcher(expectation, fun (value: AnyStruct): Bool { return !matcher.test(value) })
    }

    access(all) view fun beNil(): Matcher {
        return self.makeMatcher("nil", fun (value: AnyStruct): Bool { return value == nil })
    }

    access(all) view fun beEmpty(): Matcher {
        return self.haveElementCount(0)
    }

    access(all) view fun haveElementCount(_ count: Int): Matcher {
        return self.makeMatcher("\(count) elements", fun (value: AnyStruct): Bool {
            return Test.countOf(value) == count
        })
    }

    access(all) view fun contain(_ element: AnyStruct): Matcher {
        return self.makeMatcher("one that contains \(self.show(element))", fun (value: AnyStruct): Bool {
            return Test.holds(value, element)
        })
    }

    access(all) view fun beGreaterThan(_ value: Number): Matcher {
        return self.makeMatcher("more than \(self.show(value))", fun (given: AnyStruct): Bool {
            return Test.compare(given, value) > 0
        })
    }

    access(all) view fun beLessThan(_ value: Number): Matcher {
        return self.makeMatcher("less than \(self.show(value))", fun (given: AnyStruct): Bool {
            return Test.compare(given, value) < 0
        })
    }

    access(all) view fun beSucceeded(): Matcher {
        return self.haveStatus(ResultStatus.succeeded, "a success")
    }

    access(all) view fun beFailed(): Matcher {
        return self.haveStatus(ResultStatus.failed, "a failure")
    }

    access(self) view fun haveStatus(_ status: ResultStatus, _ expectation: String): Matcher {
        return self.makeMatcher(expectation, fun (value: AnyStruct): Bool {
            return (value as? {Result})?.status == status
        })
    }

    access(self) view fun equalAny(_ value: AnyStruct): Matcher {
        return self.makeMatcher(self.show(value), fun (given: AnyStruct): Bool {
            return Test.isSame(given, value)
        })
    }

    access(self) view fun newMatcherAny(_ test: AnyStruct): Matcher {
        return Matcher(test: fun (value: AnyStruct): Bool { return Test.apply(test, value) })
    }

    // What the functions above are made of.

    access(self) native fun enqueue(_ code: String, _ authorizers: [Address], _ signers: [Address], _ arguments: [AnyStruct])
    access(contract) view native fun makeMatcher(_ expectation: String, _ test: fun(AnyStruct): Bool): Matcher
    /// Calls a function of one parameter, and aborts if the argument is not of that type.
    access(self) native fun apply(_ test: AnyStruct, _ argument: AnyStruct): Bool
    /// The value and its type.
    access(self) view native fun show(_ value: AnyStruct): String
    access(self) view native fun isSame(_ left: AnyStruct, _ right: AnyStruct): Bool
    access(self) view native fun compare(_ left: AnyStruct, _ right: AnyStruct): Int
    access(self) view native fun countOf(_ collection: AnyStruct): Int
    access(self) view native fun holds(_ collection: AnyStruct, _ element: AnyStruct): Bool
}
