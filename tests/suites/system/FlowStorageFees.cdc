access(all) contract FlowStorageFees {
    access(all) var price: [UFix64]

    access(all) resource Administrator {
        access(all) fun setStorageMegaBytesPerReservedFLOW(_ size: UFix64) { FlowStorageFees.price[0] = size }
        access(all) fun setMinimumStorageReservation(_ amount: UFix64) { FlowStorageFees.price[1] = amount }
    }

    init() {
        self.price = [1.0, 1.0]
        self.account.storage.save(<-create Administrator(), to: /storage/storageFeesAdmin)
    }
}
