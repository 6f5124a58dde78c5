access(all) fun main() {
    log(StoragePath(identifier: "a") == /storage/a)        // expect: true
    log(PublicPath(identifier: "not a name")!.toString())  // expect: "/public/not a name"
    let paths: [Path] = [/storage/a, /public/a]
    log(paths[0] == paths[1])                              // expect: false
    log(paths[1].isInstance(Type<CapabilityPath>()))       // expect: true
}
