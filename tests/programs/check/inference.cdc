// The types that are inferred for literals of mixed values.
// flags: --relaxed-access
entitlement Read
entitlement Write
struct interface Pet {}
struct Cat: Pet {}
struct Dog: Pet {}

fun show(_ value: AnyStruct) { log(value.getType().identifier) }

fun main() {
    show([1, nil])  // expect: "[(Int)?]"
    show([Int8(1), 2])  // expect: "[SignedInteger]"
    show([UInt8(1), Word64(2)])  // expect: "[FixedSizeUnsignedInteger]"
    show([1, 1.5])  // expect: "[Number]"
    show([/public/a, /storage/b])  // expect: "[Path]"
    show([1, "a", nil])  // expect: "[(HashableStruct)?]"
    show([[1], 1, nil])  // expect: "[AnyStruct]"
    show([[1], [1.0]])  // expect: "[[Number]]"
    show({1: Cat(), "b": Dog()})  // expect: "{HashableStruct:{S.inference.Pet}}"

    let n = 1
    let both = [&n as auth(Read, Write) &Int, &n as auth(Read) &Int]
    let readers: [auth(Read) &Int] = both
    let small: UInt8 = 1 + 2 * 3
    show(small)  // expect: "UInt8"
    show([1, 2].map(fun (_ n: Int): String { return n.toString() }))  // expect: "[String]"
}
