// An importer sees a contract through a reference, and cannot act in its name.
import Library from "imports/Library.cdc"
import Library as Other from "imports/Library.cdc"  // expect error: duplicate-import

access(all) fun main() {
    let shelves: &[Int] = Library.shelves
    Library.shelves.append(1)  // expect error: invalid-access
    log(Library.ledger)  // expect error: invalid-access
    emit Library.Lent()  // expect error: emit-imported-event
    destroy create Library.Book()  // expect error: invalid-resource-creation
}
