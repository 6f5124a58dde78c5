// An interface's pre-conditions run before the initializer has set anything.
access(all) struct interface Bounded {
    access(all) var size: UInt64
    init() {
        pre { self.size == 0 }  // expect error: use-before-initialization
    }
}

access(all) struct Bag: Bounded {
    access(all) var size: UInt64
    init() { self.size = 1 }
}

access(all) fun main() { Bag() }
