/// Keeps one note from each account.
access(all) contract Guestbook {
    access(all) event Signed(guest: Address, note: String)

    access(self) let notes: {Address: String}

    /// Only a transaction that the guest has signed can have an entitled reference to the account.
    access(all) fun sign(guest: auth(BorrowValue) &Account, note: String) {
        pre {
            note.length > 0: "a note must not be empty"
        }
        self.notes[guest.address] = note
        emit Signed(guest: guest.address, note: note)
    }

    access(all) view fun read(): {Address: String} {
        return self.notes
    }

    init() {
        self.notes = {}
    }
}
