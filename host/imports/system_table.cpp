#include "host/imports/system_table.h"

namespace cvm {
namespace {

constexpr SystemAccount kFungibleTokens{{2, 0xee82856bf20e2aa6, 0x9a0766d93b6608b7, 0xf233dcee88fe0abe}};
constexpr SystemAccount kFlowTokenAccount{{3, 0x0ae53cb6e3f42a79, 0x7e60df042a9c0868, 0x1654653399040a61}};
constexpr SystemAccount kFees{{4, 0xe5a8b7f23e8b548b, 0x912d5440f7e3769e, 0xf919ee77447b7497}};

/// For contracts that share an account on local chains, and have their own on the public ones.
constexpr SystemAccount within(SystemAccount local, uint64_t testnet, uint64_t mainnet) {
  return {{local.on(Network::Testing), local.on(Network::Emulator), testnet, mainnet}};
}

constexpr SystemAccount kBurner =
    within(kService, kFungibleTokens.on(Network::Testnet), kFungibleTokens.on(Network::Mainnet));
constexpr SystemAccount kNfts = within(kService, 0x631e88ae7f1d7c20, 0x1d7e57aa55817448);
constexpr SystemAccount kStorefront = within(kService, 0x2d55b98eb200daef, kNfts.on(Network::Mainnet));
constexpr SystemAccount kStaking = within(kService, 0x9eca2b38b18b5dfe, 0x8624b52f9ddcd04a);
constexpr SystemAccount kLockedTokens = within(kService, 0x95e019a17d0e23d7, 0x8d0e87b65159ae63);
constexpr SystemAccount kStakingProxy = within(kService, 0x7aad92e5a0715d21, 0x62430cf28c26d095);
constexpr SystemAccount kBridge = within(kService, 0xdfc20aee650fcbdf, 0x1e4aa0b87d10b141);
constexpr SystemAccount kParameters = within(kFungibleTokens, 0x6997a2f2cf57b73a, 0xf426ff57ee8f6110);
constexpr SystemAccount kUsdc = within(kFungibleTokens, 0x64adf39cbc354fcb, 0xf1ab99c82dee3526);

constexpr std::string_view kVersionBeaconArguments[] = {"1000"};
/// The payout of an epoch, the cut of the rewards, and the most candidates for each role.
constexpr std::string_view kStakingArguments[] = {"0.0", "0.0",
                                                  "{1: 10000, 2: 10000, 3: 10000, 4: 10000, 5: 10000}"};
/// The first epoch's number; the views of an epoch, an auction and a phase of key generation; the clusters;
/// the growth of the supply; a seed; and no clusters, certificates or keys so far.
constexpr std::string_view kEpochArguments[] = {"0",          "100", "10", "10", "3",
                                                "0.00000005", "",    "[]", "[]", "[]"};
/// The address of the bridge's factory in the EVM. There is no EVM, so nothing is there.
constexpr std::string_view kBridgeUtilsArguments[] = {"0000000000000000000000000000000000000000"};

using enum SystemContract::Rank;

constexpr SystemContract kContracts[] = {
    // Tokens and their standards.
    {"Burner", kBurner, Core},
    {"CrossVMMetadataViews", kNfts, Core},
    {"ExampleNFT", kNfts, Sample},
    {"FlowToken", kFlowTokenAccount, Core, {}, "flowTokenAdmin"},
    {"FungibleToken", kFungibleTokens, Core},
    {"FungibleTokenMetadataViews", kFungibleTokens, Core},
    {"FungibleTokenSwitchboard", kFungibleTokens, Core},
    {"MetadataViews", kNfts, Core},
    {"NFTStorefrontV2", kStorefront},
    {"NonFungibleToken", kNfts, Core},
    {"USDCFlow", kUsdc, Absent},
    {"ViewResolver", kNfts, Core},

    // The network's own.
    {"Crypto", kService, Core},
    {"FlowExecutionParameters", kParameters},
    {"FlowFees", kFees, Core, {}, "flowFeesAdmin"},
    {"FlowServiceAccount", kService, Core},
    {"FlowStorageFees", kService, Core},
    {"FlowTransactionScheduler", kService, Core},
    {"FlowTransactionSchedulerUtils", kService},
    {"Migration", kService, Core},
    {"NodeVersionBeacon", kService, Core, kVersionBeaconArguments},
    {"RandomBeaconHistory", kService, Core},

    // Staking and epochs.
    {"FlowClusterQC", kStaking, Core},
    {"FlowDKG", kStaking, Core},
    {"FlowEpoch", kStaking, Core, kEpochArguments},
    {"FlowIDTableStaking", kStaking, Core, kStakingArguments},
    {"FlowStakingCollection", kLockedTokens},
    {"LockedTokens", kLockedTokens},
    {"StakingProxy", kStakingProxy},

    // The EVM and its bridge.
    {"ArrayUtils", kBridge},
    {"CrossVMNFT", kBridge},
    {"CrossVMToken", kBridge},
    {"EVM", kService, Core},
    {"FlowEVMBridge", kBridge},
    {"FlowEVMBridgeAccessor", kBridge},
    {"FlowEVMBridgeConfig", kBridge},
    {"FlowEVMBridgeCustomAssociations", kBridge},
    {"FlowEVMBridgeCustomAssociationTypes", kBridge},
    {"FlowEVMBridgeHandlerInterfaces", kBridge},
    {"FlowEVMBridgeHandlers", kBridge},
    {"FlowEVMBridgeNFTEscrow", kBridge},
    {"FlowEVMBridgeResolver", kBridge},
    {"FlowEVMBridgeTemplates", kBridge},
    {"FlowEVMBridgeTokenEscrow", kBridge},
    {"FlowEVMBridgeUtils", kBridge, Common, kBridgeUtilsArguments},
    {"IBridgePermissions", kBridge},
    {"ICrossVM", kBridge},
    {"ICrossVMAsset", kBridge},
    {"IEVMBridgeNFTMinter", kBridge},
    {"IEVMBridgeTokenMinter", kBridge},
    {"IFlowEVMNFTBridge", kBridge},
    {"IFlowEVMTokenBridge", kBridge},
    {"ScopedFTProviders", kBridge},
    {"Serialize", kBridge},
    {"SerializeMetadata", kBridge},
    {"StringUtils", kBridge},
};

}  // namespace

std::span<const SystemContract> systemContracts() { return kContracts; }

const SystemContract* findSystemContract(std::string_view name) {
  for (const SystemContract& contract : kContracts) {
    if (contract.name == name) return &contract;
  }
  return nullptr;
}

}  // namespace cvm
