// The name of a composite is a function, but not one that a cast can turn into a plain one.
access(all) struct Point {}

access(all) fun main() {
    log((Point as? fun(): Point) == nil)  // expect: true
}
