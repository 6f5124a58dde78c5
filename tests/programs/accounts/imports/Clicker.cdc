import "../imports/Tally.cdc"

access(all) contract Clicker {
    access(all) fun click() { Tally.bump() }
}
