// The files of this folder stand in for Flow's system contracts, with no more than the test chain uses.
access(all) contract Burner {
    access(all) fun origin(): String {
        return "system"
    }
}
