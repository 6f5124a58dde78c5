// A nil that a chained call returns is not the nil of the chain.
access(all) struct Box {
    access(all) fun content(): Int? { return nil }
}

access(all) fun main() {
    var box: Box? = Box()
    log(box?.content()!)      // expect: nil
    log(box?.content() ?? 1)  // expect: nil
    box = nil
    log(box?.content() ?? 1)  // expect: 1
    log(box?.content()!)      // expect error: force-nil
}
