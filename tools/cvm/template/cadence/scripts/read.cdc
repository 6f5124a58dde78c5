import "Guestbook"

access(all) fun main(): {Address: String} {
    return Guestbook.read()
}
