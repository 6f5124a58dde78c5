import Long from 0x11112222333344445 // expect error: syntax
access(all) access(self) fun twice() {} // expect error: syntax
view struct Viewed {} // expect error: syntax
native fun outside() {} // expect error: syntax
access(all) fun same<T>(_ value: T) {} // expect error: syntax
access(all) fun greet(name: String = "you") {} // expect error: syntax
access(all) fun arrow() -> Int { return 1 } // expect error: syntax
access(all) fun tight(): Int{return 1} // expect error: syntax
access(all) func foreign() {} // expect error: syntax

access(all) struct Point: [Shape] {} // expect error: syntax

access(all) resource Counter {
    access(all) var count: Int = 0 // expect error: syntax
    access(Read, Write | Own) fun mixed() {} // expect error: syntax
    access(all) event ResourceDestroyed(count: Int) // expect error: syntax
    access(all) let all: [@Counter] // expect error: syntax
    init(): Counter {} // expect error: syntax
    fun init() {} // expect error: syntax
}

transaction {
    execute {}
    execute {} // expect error: syntax
}
} // expect error: syntax
