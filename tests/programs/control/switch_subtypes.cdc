// A case may have any subtype of the subject's type. It matches only a value of its own type.
access(all) fun kindOf(_ number: Number): String {
    switch number {
    case 5.0: return "fraction"
    case 5 as UInt8: return "byte"
    case 5: return "integer"
    }
    return "other"
}

access(all) fun main() {
    log([kindOf(5), kindOf(5.0), kindOf(UInt8(5)), kindOf(Int8(5))])  // expect: ["integer", "fraction", "byte", "other"]

    let path: CapabilityPath = /public/vault
    switch path {
    case /private/vault: log("private")
    case /public/vault: log("public")  // expect: "public"
    }

    let integers = [1]
    let widened: [Integer] = integers
    switch widened {
    case [1]: log("an array of another type")
    case integers: log("the same array")  // expect: "the same array"
    }

    switch &integers as &[Int] {
    case &integers as auth(Mutate) &[Int]: log("a reference of another type")
    case &integers as &[Int]: log("the same reference")  // expect: "the same reference"
    }

    for index, key in &{"only": 1} as &{String: Int} { log([index, key]) }  // expect: [0, "only"]
}
