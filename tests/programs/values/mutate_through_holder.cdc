// flags: --relaxed-access
// A loop over a field guards it against a reference to the struct that holds it.
struct Bag {
    let items: [Int]
    init() { self.items = [1, 2] }
    fun grow() {
        self.items.append(3)  // expect error: container-mutated-during-iteration
    }
}

fun main() {
    let bag = Bag()
    let same = &bag as &Bag
    for item in bag.items { same.grow() }
}
