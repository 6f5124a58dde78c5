import "Library"

transaction(title: String) {
    prepare(reader: auth(SaveValue) &Account) {
        reader.storage.save(<-Library.lend(title), to: /storage/loan)
    }
}
