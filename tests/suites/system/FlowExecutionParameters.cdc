access(all) contract FlowExecutionParameters {
    access(all) fun memoryLimit(): UInt64 {
        return self.account.storage.copy<UInt64>(from: /storage/executionMemoryLimit)!
    }
}
