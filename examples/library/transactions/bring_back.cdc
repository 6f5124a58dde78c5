import "Library"

transaction {
    prepare(reader: auth(LoadValue) &Account) {
        Library.takeBack(<-reader.storage.load<@Library.Loan>(from: /storage/loan)!)
    }
}
