// Declarations of composites, interfaces and enums.
// flags: --relaxed-access
resource Gem {}

struct Pouch {
    struct Lining {}  // expect error: invalid-nested-declaration
    let gem: @Gem?  // expect error: invalid-resource-field, missing-initializer
    weight: Int  // expect error: invalid-field-variable-kind
    setUp() {}  // expect error: unknown-special-function
    fun shake()  // expect error: missing-function-body
    case full  // expect error: invalid-enum-case
}

contract Shop {
    let greet: fun(): Void  // expect error: field-type-not-storable
    init() { self.greet = fun () {} }
}

struct interface Shape {
    let sides: Int
    view fun area(scale: Int): Number
    fun draw() {}  // expect error: invalid-implementation
    init(sides: Int) { log(sides) }  // expect error: special-function-default-implementation
}

struct interface Loud { fun speak(): String { return "HI" } }
struct interface Quiet { fun speak(): String { return "hi" } }
struct interface Counted { view fun count(of: Int): Number }
struct interface Torn: Loud, Quiet {}  // expect error: interface-member-conflict
struct interface Louder: Loud {
    fun speak(): String { return "HI!" }  // expect error: interface-member-conflict
}
struct interface Ouroboros: Ouroboros {}  // expect error: cyclic-conformance
enum interface Choice {}  // expect error: invalid-interface-declaration

struct Narrower: Counted { view fun count(of: Int): Int { return 1 } }
struct Empty: Counted {}  // expect error: conformance
struct Impure: Counted { fun count(of: Int): Number { return 1 } }  // expect error: conformance
struct Relabelled: Counted { view fun count(_ of: Int): Number { return 1 } }  // expect error: conformance
struct Both: Loud, Quiet {}  // expect error: multiple-interface-default-implementations
struct Twice: Loud, Loud {}  // expect error: duplicate-conformance
struct Derived: Narrower {}  // expect error: invalid-conformance
resource Parrot: Loud {}  // expect error: composite-kind-mismatch

enum Untyped {}  // expect error: missing-enum-raw-type
enum Textual: String {}  // expect error: invalid-enum-raw-type
enum Talking: UInt8, Loud {}  // expect error: invalid-enum-conformances
enum Busy: UInt8 {
    fun work() {}  // expect error: invalid-non-enum-case
}
