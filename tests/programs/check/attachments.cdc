// Declaring, attaching, reading and removing attachments.
// flags: --relaxed-access
entitlement Ride
entitlement Fly
struct interface Shiny {}
struct Bike { access(Ride) fun pedal() {} }
struct Boat {}

attachment Basket for Bike {
    access(Ride) fun fill() { base.pedal() }
    fun peek() { base.pedal() }  // expect error: invalid-access
    access(Fly) fun soar() {}  // expect error: invalid-attachment-entitlement
}
attachment Tag for AnyStruct {}
attachment Unit for Int {}  // expect error: invalid-base-type
attachment Chrome for Bike: Shiny {}  // expect error: invalid-attachment-conformances

fun use(bike: Bike, boat: Boat) {
    let loose = Basket()  // expect error: invalid-attachment-usage
    let a = attach Boat() to bike  // expect error: attach-non-attachment
    let b = attach Tag() to "text"  // expect error: attach-to-invalid-type
    let c = attach Basket() to boat  // expect error: type-mismatch
    let d = boat[Basket]  // expect error: invalid-type-indexing
    bike[Basket] = nil  // expect error: not-indexing-assignable-type
    remove Basket from boat  // expect error: invalid-attachment-remove
}
