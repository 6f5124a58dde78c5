// Gives FlowFees the parameters that contracts read, with which nothing costs anything.
import FlowFees from 0x4

access(all) fun waiveFees() {
    getAuthAccount<auth(BorrowValue) &Account>(0x1).storage
        .borrow<&FlowFees.Administrator>(from: /storage/flowFeesAdmin)!
        .setFeeParameters(surgeFactor: 1.0, inclusionEffortCost: 0.0, executionEffortCost: 0.0)
}
