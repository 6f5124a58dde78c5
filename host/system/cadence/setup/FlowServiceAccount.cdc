// Anyone may create an account, for nothing.
import "FlowServiceAccount"

access(all) fun setUp(service: auth(BorrowValue) &Account, holder: &Account) {
    if let administrator = service.storage.borrow<&FlowServiceAccount.Administrator>(from: /storage/flowServiceAdmin) {
        administrator.setIsAccountCreationRestricted(false)
        administrator.setAccountCreationFee(0.0)
    }
}
