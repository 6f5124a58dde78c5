// A project's own copy of a system contract.
access(all) contract Burner {
    access(all) fun origin(): String {
        return "project"
    }
}
