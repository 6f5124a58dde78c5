access(all) contract Broken {
    access(all) let missing: Nothing
}
