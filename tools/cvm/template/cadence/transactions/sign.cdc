import "Guestbook"

transaction(note: String) {
    prepare(guest: auth(BorrowValue) &Account) {
        Guestbook.sign(guest: guest, note: note)
    }
}
