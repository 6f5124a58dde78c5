// The bridge has its fees and is open, though without an EVM nothing can cross it.
import "FlowEVMBridgeConfig"

access(all) fun setUp(service: auth(BorrowValue) &Account, holder: &Account) {
    let administrator = service.storage.borrow<auth(FlowEVMBridgeConfig.Fee, FlowEVMBridgeConfig.Pause) &FlowEVMBridgeConfig.Admin>(
        from: FlowEVMBridgeConfig.adminStoragePath
    )!
    administrator.updateOnboardingFee(1.0)
    administrator.updateBaseFee(0.001)
    administrator.unpauseBridge()
}
