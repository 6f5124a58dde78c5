// Names that are missing, taken, or declared in the wrong place.
// flags: --relaxed-access
struct Lamp {
    let watts: Int
    fun watts() {}  // expect error: redeclaration
    let destroy: Bool  // expect error: invalid-name
    fun getType() {}  // expect error: invalid-declaration
    init() {
        self.watts = 40
        self.destroy = false
    }
}

let log = 1  // expect error: redeclaration
let early = late  // expect error: not-declared
let late = 2

fun lookups(lamp: Lamp, account: AuthAccount) {  // expect error: not-declared
    let a = lamp.wats  // expect error: not-declared-member
    let b: Lamp.Shade? = nil  // expect error: not-declared
    let c: Int.Small? = nil  // expect error: invalid-nested-type
    struct Local {}  // expect error: invalid-declaration
    for a in [1] {}  // expect error: redeclaration
    fun lookups() {}  // expect error: redeclaration
}

fun twice(_ result: Int): Int {  // expect error: result-variable-conflict
    post { result > 0 }
    return 2
}

fun onEntry() {
    post { before(inner) == 1 }  // expect error: not-declared
    let inner = 1
}

#tool(mode)  // expect error: invalid-pragma
#tool("mode", depth(-1))
