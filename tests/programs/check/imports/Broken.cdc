access(all) contract Broken {
    access(all) fun make(): Nothing { panic("never") }
}
