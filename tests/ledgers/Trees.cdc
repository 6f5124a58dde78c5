// Two trees of nested containers, one of structs and one of resources, for tests/unit/paging_model_test.cpp.
//
// An order is `[root, action, a, b, step...]`. Each step goes to an element if it is even, and to an entry if it
// is odd. That test has the same in C++, where each action has its name.
contract Trees {
    view fun nameOf(_ key: Int): String { return "key \(key)" }
    view fun mixed(_ digest: Int, _ number: Int): Int { return (digest * 31 + number) % 1_000_000_007 }

    struct Box {
        var n: Int
        var list: [Box]
        var table: {String: Box}
        var bytes: [UInt8]

        init(_ n: Int) {
            self.n = n
            self.list = []
            self.table = {}
            self.bytes = []
        }

        fun obey(_ order: [Int], at depth: Int): Int {
            if depth == order.length { return self.act(order[1], order[2], order[3]) }
            let step = order[depth] / 2
            // Half of the time a child is changed where it is, and otherwise through a copy.
            let isInPlace = order[3] % 2 == 0
            if order[depth] % 2 == 0 {
                if isInPlace { return self.list[step].obey(order, at: depth + 1) }
                let copy = self.list[step]
                let answer = copy.obey(order, at: depth + 1)
                self.list[step] = copy
                return answer
            }
            if isInPlace { return (&self.table[Trees.nameOf(step)] as &Box?)!.obey(order, at: depth + 1) }
            let table = self.table
            let answer = table[Trees.nameOf(step)]!.obey(order, at: depth + 1)
            self.table = table
            return answer
        }

        fun act(_ action: Int, _ a: Int, _ b: Int): Int {
            switch action {
            case 0: self.n = a
            case 1: for i in InclusiveRange(0, b) { self.list.append(Box(a + i)) }
            case 2: self.list.insert(at: a % (self.list.length + 1), Box(b))
            case 3:
                for i in InclusiveRange(0, b) {
                    if self.list.length > 0 { self.list.remove(at: a % self.list.length) }
                }
            case 4: for i in InclusiveRange(0, b) { self.table[Trees.nameOf(a + i)] = Box(i) }
            case 5: for i in InclusiveRange(0, b) { self.table[Trees.nameOf(a + i)] = nil }
            case 6:
                var seen = 0
                for key in self.table.keys {
                    seen = Trees.mixed(seen, self.table[key]?.n ?? 7)
                    self.table.remove(key: Trees.nameOf(seen % 60))
                    if seen % 5 == 0 { self.table.insert(key: Trees.nameOf(a), Box(b)) }
                }
                self.n = seen
            case 7: Trees.copied = self
            case 8: self.table[Trees.nameOf(a)] = Trees.copied
            case 9: for i in InclusiveRange(0, 8 * b) { self.bytes.append(UInt8((a + i) % 256)) }
            case 10:
                for i in InclusiveRange(0, 8 * b) {
                    if self.bytes.length > 0 { self.n = Int(self.bytes.removeFirst()) }
                }
            }
            let first = self.table.length > 0 ? self.table[self.table.keys[0]]!.n : 0
            let isThere = self.table.containsKey(Trees.nameOf(a)) ? 1 : 0
            return Trees.mixed(Trees.mixed(self.list.length, self.table.length), first + isThere)
        }

        fun digest(): Int {
            var digest = self.n
            for child in self.list { digest = Trees.mixed(digest, child.digest()) }
            for child in self.table.values { digest = Trees.mixed(digest + 1, child.digest()) }
            for byte in self.bytes { digest = Trees.mixed(digest, Int(byte)) }
            return digest
        }
    }

    resource Crate {
        event ResourceDestroyed()

        var n: Int
        let list: @[Crate]
        let table: @{Int: Crate}

        init(_ n: Int) {
            self.n = n
            self.list <- []
            self.table <- {}
        }

        fun obey(_ order: [Int], at depth: Int): Int {
            if depth == order.length { return self.act(order[1], order[2], order[3]) }
            let step = order[depth] / 2
            let child = order[depth] % 2 == 0 ? &self.list[step] as &Crate : (&self.table[step] as &Crate?)!
            return child.obey(order, at: depth + 1)
        }

        fun act(_ action: Int, _ a: Int, _ b: Int): Int {
            switch action {
            case 0: self.n = a
            case 1: for i in InclusiveRange(0, b) { self.list.append(<-create Crate(a + i)) }
            case 2: self.list.insert(at: a % (self.list.length + 1), <-create Crate(b))
            case 3:
                for i in InclusiveRange(0, b) {
                    if self.list.length > 0 { destroy self.list.remove(at: a % self.list.length) }
                }
            case 4: for i in InclusiveRange(0, b) { destroy self.table.insert(key: a + i, <-create Crate(i)) }
            case 5: for i in InclusiveRange(0, b) { destroy self.table.remove(key: a + i) }
            case 6:
                var seen = 0
                for key in self.table.keys {
                    seen = Trees.mixed(seen, self.table[key]?.n ?? 7)
                    destroy self.table.remove(key: seen % 60)
                    if seen % 5 == 0 { destroy self.table.insert(key: a, <-create Crate(b)) }
                }
                self.n = seen
            case 7:
                if let taken <- self.table.remove(key: a) { Trees.taken.append(<-taken) }
            case 8:
                if Trees.taken.length > 0 { destroy self.table.insert(key: a, <-Trees.taken.removeLast()) }
            }
            let first = self.table.length > 0 ? self.table[self.table.keys[0]]?.n! : 0
            let isThere = self.table.containsKey(a) ? 1 : 0
            return Trees.mixed(Trees.mixed(self.list.length, self.table.length), first + isThere)
        }

        fun digest(): Int {
            var digest = self.n
            for child in &self.list as &[Crate] { digest = Trees.mixed(digest, child.digest()) }
            for key in self.table.keys { digest = Trees.mixed(digest + 1, self.table[key]?.digest()!) }
            return digest
        }
    }

    var copied: Box
    let taken: @[Crate]

    fun plant(_ account: auth(Storage) &Account) {
        account.storage.save(Box(0), to: /storage/box)
        account.storage.save(<-create Crate(0), to: /storage/crate)
    }

    /// Roots 0 and 1 are the boxes of the two accounts, and 2 and 3 their crates.
    fun obey(_ order: [Int], _ accounts: [auth(Storage) &Account]): Int {
        let storage = accounts[order[0] % 2].storage
        if order[0] >= 2 { return storage.borrow<&Crate>(from: /storage/crate)!.obey(order, at: 4) }
        if order[2] % 2 == 0 { return storage.borrow<&Box>(from: /storage/box)!.obey(order, at: 4) }
        let box = storage.load<Box>(from: /storage/box)!
        let answer = box.obey(order, at: 4)
        storage.save(box, to: /storage/box)
        return answer
    }

    fun digest(_ accounts: [auth(Storage) &Account]): Int {
        var digest = self.copied.digest()
        for account in accounts { digest = self.mixed(digest, account.storage.copy<Box>(from: /storage/box)!.digest()) }
        for account in accounts {
            digest = self.mixed(digest, account.storage.borrow<&Crate>(from: /storage/crate)!.digest())
        }
        for crate in &self.taken as &[Crate] { digest = self.mixed(digest, crate.digest()) }
        return digest
    }

    init() {
        self.copied = Box(0)
        self.taken <- []
    }
}
