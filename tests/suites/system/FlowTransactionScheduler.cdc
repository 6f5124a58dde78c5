access(all) contract FlowTransactionScheduler {
    access(all) entitlement Process
    access(all) entitlement Execute
    access(all) event PendingExecution(id: UInt64)
    access(all) event Executed(id: UInt64)

    access(all) let storagePath: StoragePath
    access(self) var due: [UInt64]

    access(all) resource SharedScheduler {
        access(Process) fun process() {
            while FlowTransactionScheduler.due.length > 0 {
                emit PendingExecution(id: FlowTransactionScheduler.due.removeFirst())
            }
        }

        access(Execute) fun executeTransaction(id: UInt64) {
            emit Executed(id: id)
            assert(id != 13)
        }
    }

    access(all) fun schedule(_ ids: [UInt64]) {
        self.due = ids
    }

    init() {
        self.storagePath = /storage/scheduler
        self.due = []
        self.account.storage.save(<-create SharedScheduler(), to: self.storagePath)
    }
}
