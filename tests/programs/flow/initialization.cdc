// flags: --relaxed-access
struct InOneBranch {
    let size: Int // expect error: field-uninitialized
    init(c: Bool) {
        if c { self.size = 1 }
    }
}

struct AfterReturn {
    let size: Int // expect error: field-uninitialized
    init(c: Bool) {
        if c { return }
        self.size = 1
    }
}

struct InLoop {
    var size: Int // expect error: field-uninitialized
    init() {
        for n in [1] { self.size = n }
    }
}

struct Early {
    let width: Int
    let height: Int
    init() {
        log(self.height) // expect error: uninitialized-field-access
        self.show() // expect error: uninitialized-use
        let copy = self // expect error: uninitialized-use
        self.width = 1
        self.width = 2 // expect error: field-reinitialization
        self.height = self.width
        self.show()
    }
    fun show() {}
}

struct InEveryBranch {
    let size: Int
    init(n: Int) {
        switch n {
            case 0: panic("empty")
            case 1: self.size = 1
            default: self.size = 2
        }
    }
}
