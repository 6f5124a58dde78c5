// Types that cannot be written.
// flags: --relaxed-access
resource Coin {}
struct Note {}
entitlement Spend
attachment Sticker for Note {}
struct interface Sized { let size: Int }
struct interface Named { let size: String }
resource interface Owned {}

fun a(_ x: &[Coin], _ y: fun(Coin)) {}  // expect error: missing-resource-annotation
fun b(_ x: @Note) {}  // expect error: invalid-resource-annotation
fun c(_ x: [Spend]) {}  // expect error: direct-entitlement-annotation
fun d(_ x: Sticker?) {}  // expect error: invalid-attachment-annotation
fun e(_ x: &Sized) {}  // expect error: invalid-interface-type
fun f(_ x: &(Int?)) {}  // expect error: invalid-reference-to-optional-type
fun g(_ x: {Note: Int}) {}  // expect error: invalid-dictionary-key-type
fun h(_ x: [Int; 0b11]) {}  // expect error: invalid-constant-sized-type-base
fun i(_ x: [Int; 9223372036854775807]) {}
fun j(_ x: [Int; 9223372036854775808]) {}  // expect error: invalid-constant-sized-type-size
fun k(_ x: {}) {}  // expect error: ambiguous-intersection-type
fun l(_ x: {Note}) {}  // expect error: invalid-intersected-type
fun m(_ x: {Sized, Sized}) {}  // expect error: invalid-intersection-type-duplicate
fun n(_ x: {Sized, Owned}) {}  // expect error: intersection-composite-kind-mismatch
fun o(_ x: {Sized, Named}) {}  // expect error: intersection-member-clash
fun p(_ x: Note<Int>) {}  // expect error: unparameterized-type-instantiation
fun q(_ x: Capability<&Int, &Int>) {}  // expect error: invalid-type-argument-count
fun r(_ x: InclusiveRange) {}  // expect error: missing-type-argument
fun s(_ x: InclusiveRange<Integer>) {}  // expect error: invalid-type-argument
fun t(_ x: Capability<Int>) {}  // expect error: type-mismatch
