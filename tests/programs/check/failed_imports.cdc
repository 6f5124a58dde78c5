// After an import fails, nothing is said about the names that it would have declared.
import "Nowhere"  // expect error: unresolved-import
import Libary from "imports/Library.cdc"  // expect error: not-exported
import Library as Books, Shelf as Books from "imports/Library.cdc"  // expect error: duplicate-import-alias
import Ghost from 0x7  // expect error: not-exported
import 0x7  // expect error: wildcard-address-import

access(all) fun main() {
    Nowhere.go()
}
