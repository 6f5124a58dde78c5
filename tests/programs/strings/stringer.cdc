// `StructStringer` reaches a struct's own method, and the text of a built-in value.

access(all) struct Mile: StructStringer {
    access(all) view fun toString(): String {
        return "1609 m"
    }
}

access(all) fun main() {
    let things: [{StructStringer}] = [Mile(), UInt64.max, -0.5, true, "te".concat("xt"), /public/road]
    var line = ""
    for thing in things {
        line = line.concat(thing.toString()).concat(";")
    }
    log(line)  // expect: "1609 m;18446744073709551615;-0.50000000;true;text;/public/road;"
}
