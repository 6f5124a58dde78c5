// flags: --relaxed-access
// An inlined method that takes a reference to `self`, or to its base, still gets one that is linked to its holder.
resource Gem {
    let carats: Int
    init() { self.carats = 3 }
    fun lend(): &Gem { return &self }
}

attachment Label for Gem {
    fun carats(): Int { return base.carats }
}

resource Box {
    let gem: @Gem
    init() { self.gem <- attach Label() to <-create Gem() }
}

fun main() {
    let box <- create Box()
    log(box.gem[Label]?.carats())  // expect: 3
    let gem = box.gem.lend()
    let moved <- box
    log(gem.carats)  // expect error: invalidated-resource-reference
    destroy moved
}
