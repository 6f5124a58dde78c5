// flags: --relaxed-access
// expect no disasm: CallMethod
resource interface Named {
    fun name(): String
}

resource Ticket: Named {
    fun name(): String { return "ticket" }
}

fun main() {
    let named: @{Named} <- create Ticket()
    log(named.name())  // expect: "ticket"
    destroy named
}
