// flags: --relaxed-access 4
// Small functions, methods, initialisers and inherited conditions leave no call behind.
// expect no disasm: Call r
struct interface Sized {
    fun grow(by amount: Int) {
        pre { amount > 0: "must grow" }
    }
}

struct Box: Sized {
    var size: Int
    init(size: Int) { self.size = size }
    fun grow(by amount: Int) { self.size = self.size + amount }
}

fun twice(_ value: Int): Int { return value + value }

fun main(start: Int) {
    let box = Box(size: twice(start))
    let copy = box
    box.grow(by: 3)
    log(box.size)  // expect: 11
    log(copy.size)  // expect: 8
}
