// A field counts as set from the target of its assignment on, so only the run can find this.
access(all) struct Counter {
    access(all) var count: Int
    init() {
        self.count = self.count + 1  // expect error: use-before-initialization
    }
}

access(all) fun main() { Counter() }
