access(all) contract FlowFees {
    access(all) var surge: UFix64

    access(all) resource Administrator {
        access(all) fun setFeeParameters(surgeFactor: UFix64, inclusionEffortCost: UFix64, executionEffortCost: UFix64) {
            FlowFees.surge = surgeFactor
        }
    }

    init() {
        self.surge = 0.0
        self.account.storage.save(<-create Administrator(), to: /storage/flowFeesAdmin)
    }
}
