access(all) contract EVM {
    access(all) struct Place {
        access(all) fun nonce(): UInt64 {
            return InternalEVM.nonce()
        }
    }
}
