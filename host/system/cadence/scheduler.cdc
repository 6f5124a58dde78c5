// Runs the transactions that are scheduled for a block.
import "FlowTransactionScheduler"

/// Emits a `PendingExecution` for each that is due.
access(all) fun announceDue(service: auth(BorrowValue) &Account) {
    service.storage.borrow<auth(FlowTransactionScheduler.Process) &FlowTransactionScheduler.SharedScheduler>(
        from: FlowTransactionScheduler.storagePath
    )!.process()
}

access(all) fun runAnnounced(service: auth(BorrowValue) &Account, announcement: FlowTransactionScheduler.PendingExecution) {
    service.storage.borrow<auth(FlowTransactionScheduler.Execute) &FlowTransactionScheduler.SharedScheduler>(
        from: FlowTransactionScheduler.storagePath
    )!.executeTransaction(id: announcement.id)
}
