// Storage has no limit, and so no price.
import "FlowStorageFees"

access(all) fun setUp(service: auth(BorrowValue) &Account, holder: &Account) {
    if let administrator = service.storage.borrow<&FlowStorageFees.Administrator>(from: /storage/storageFeesAdmin) {
        administrator.setStorageMegaBytesPerReservedFLOW(0.0)
        administrator.setMinimumStorageReservation(0.0)
    }
}
