// Each file of this folder runs after the contract of its name is deployed, with the account that holds it.
// Contracts can read these costs, but no transaction is charged.
import "FlowFees"

access(all) fun setUp(service: auth(BorrowValue) &Account, holder: &Account) {
    service.storage.borrow<&FlowFees.Administrator>(from: /storage/flowFeesAdmin)
        ?.setFeeParameters(surgeFactor: 1.0, inclusionEffortCost: 0.00001, executionEffortCost: 0.0)
}
