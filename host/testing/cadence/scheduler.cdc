// Runs the transactions that are scheduled for a block.
import FlowTransactionScheduler from 0x1

access(self) fun scheduler(): auth(FlowTransactionScheduler.Process, FlowTransactionScheduler.Execute) &FlowTransactionScheduler.SharedScheduler {
    return getAuthAccount<auth(BorrowValue) &Account>(0x1).storage
        .borrow<auth(FlowTransactionScheduler.Process, FlowTransactionScheduler.Execute) &FlowTransactionScheduler.SharedScheduler>(
            from: FlowTransactionScheduler.storagePath
        )!
}

/// Emits a `PendingExecution` for each that is due.
access(all) fun announceDue() {
    scheduler().process()
}

access(all) fun runAnnounced(announcement: FlowTransactionScheduler.PendingExecution) {
    scheduler().executeTransaction(id: announcement.id)
}
