access(all) contract FlowFees {
    access(all) var costs: [UFix64]

    access(all) resource Administrator {
        access(all) fun setFeeParameters(surgeFactor: UFix64, inclusionEffortCost: UFix64, executionEffortCost: UFix64) {
            FlowFees.costs = [surgeFactor, inclusionEffortCost, executionEffortCost]
        }
    }

    init() {
        self.costs = []
        self.account.storage.save(<-create Administrator(), to: /storage/flowFeesAdmin)
    }
}
