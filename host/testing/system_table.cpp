#include "host/testing/system_table.h"

namespace cvm {
namespace {

constexpr std::string_view kVersionBeaconArguments[] = {"1000"};
/// The payout of an epoch, the cut of the rewards, and the most candidates for each role.
constexpr std::string_view kStakingArguments[] = {"1250000.0", "0.08",
                                                  "{1: 100, 2: 100, 3: 100, 4: 100, 5: 100}"};
/// The first epoch's number; the views of an epoch, an auction and a phase of key generation; the clusters;
/// the growth of the supply; a seed; and no clusters, certificates or keys so far.
constexpr std::string_view kEpochArguments[] = {"0",    "4000", "100", "1000", "1",
                                                "0.05", "00",   "[]",  "[]",   "[]"};

constexpr SystemContract kContracts[] = {
    // Tokens and their standards.
    {"Burner"},
    {"CrossVMMetadataViews"},
    {"ExampleNFT"},
    {"FlowToken", 3, {}, "flowTokenAdmin"},
    {"FungibleToken", 2},
    {"FungibleTokenMetadataViews", 2},
    {"FungibleTokenSwitchboard", 2},
    {"MetadataViews"},
    {"NFTStorefrontV2"},
    {"NonFungibleToken"},
    {"USDCFlow", 2},
    {"ViewResolver"},

    // The network's own.
    {"Crypto"},
    {"FlowExecutionParameters", 2},
    {"FlowFees", 4, {}, "flowFeesAdmin"},
    {"FlowServiceAccount"},
    {"FlowStorageFees"},
    {"FlowTransactionScheduler"},
    {"FlowTransactionSchedulerUtils"},
    {"Migration"},
    {"NodeVersionBeacon", 1, kVersionBeaconArguments},
    {"RandomBeaconHistory"},

    // Staking and epochs.
    {"FlowClusterQC"},
    {"FlowDKG"},
    {"FlowEpoch", 1, kEpochArguments},
    {"FlowIDTableStaking", 1, kStakingArguments},
    {"FlowStakingCollection"},
    {"LockedTokens"},
    {"StakingProxy"},

    // The EVM, and the parts of its bridge that can be deployed without one.
    {"ArrayUtils"},
    {"CrossVMNFT"},
    {"CrossVMToken"},
    {"EVM"},
    {"FlowEVMBridgeConfig"},
    {"FlowEVMBridgeCustomAssociations"},
    {"FlowEVMBridgeCustomAssociationTypes"},
    {"FlowEVMBridgeHandlerInterfaces"},
    {"IBridgePermissions"},
    {"ICrossVM"},
    {"ICrossVMAsset"},
    {"ScopedFTProviders"},
    {"Serialize"},
    {"SerializeMetadata"},
    {"StringUtils"},
};

}  // namespace

const SystemContract* findSystemContract(std::string_view name) {
  for (const SystemContract& contract : kContracts) {
    if (contract.name == name) return &contract;
  }
  return nullptr;
}

}  // namespace cvm
