// flags: --relaxed-access
// expect no disasm: CallMethod
resource interface Named {
    fun name(): String
    fun rename(_ stub: @Ticket)
}

resource Ticket: Named {
    var label: String
    init(_ label: String) { self.label = label }
    fun name(): String { return self.label }
    fun rename(_ stub: @Ticket) {
        self.label = stub.label
        destroy stub
    }
}

fun main() {
    let named: @{Named} <- create Ticket("ticket")
    log(named.name())  // expect: "ticket"
    destroy named

    // Through a reference, also past a move that might have killed it.
    let tickets <- [<-create Ticket("first"), <-create Ticket("second")]
    let seen: &{Named} = &tickets[0] as &Ticket
    seen.rename(<-tickets.removeLast())
    log(tickets[0].label)  // expect: "second"
    seen.rename(<-tickets.removeLast())  // expect error: invalidated-resource-reference
    destroy tickets
}
