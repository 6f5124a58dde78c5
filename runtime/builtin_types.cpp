// Tables of text, each row of which is read when its type is first asked for.
#include "runtime/builtin_types.h"

#include <algorithm>
#include <charconv>

#include "runtime/composite.h"

namespace cvm {
namespace {

struct CompositeRow {
  std::string_view name;
  /// What a value holds, as "name:Type" separated by spaces. A type is a name, `T?`, `[T]` or `[T;N]`.
  /// Programs do not see these; a built-in field is a catalog row, which may compute its value.
  std::string_view fields;
  CompositeKind kind = CompositeKind::Struct;
  uint32_t caseCount = 0;  // The raw values of a built-in enum start at one.
};

constexpr CompositeRow kComposites[] = {
    {"Account", "address:Address"},
    {"Account.Storage", "address:Address"},
    {"Account.Contracts", "address:Address"},
    {"Account.Keys", "address:Address"},
    {"Account.Inbox", "address:Address"},
    {"Account.Capabilities", "address:Address"},
    {"Account.StorageCapabilities", "address:Address"},
    {"Account.AccountCapabilities", "address:Address"},
    {"StorageCapabilityController", "borrowType:Type capabilityID:UInt64 tag:String target:StoragePath"},
    {"AccountCapabilityController", "borrowType:Type capabilityID:UInt64 tag:String"},
    {"DeployedContract", "address:Address name:String code:[UInt8]"},
    {"DeploymentResult", "deployedContract:DeployedContract?"},
    {"Block", "height:UInt64 view:UInt64 id:[UInt8;32] timestamp:UFix64"},
    {"AccountKey",
     "keyIndex:Int publicKey:PublicKey hashAlgorithm:HashAlgorithm weight:UFix64 isRevoked:Bool"},
    {"PublicKey", "publicKey:[UInt8] signatureAlgorithm:SignatureAlgorithm"},
    {"HashAlgorithm", "rawValue:UInt8", CompositeKind::Enum, 6},
    {"SignatureAlgorithm", "rawValue:UInt8", CompositeKind::Enum, 3},
    {"StringBuilder", "state:AnyStruct"},
    {"RLP", "", CompositeKind::Contract},
    {"BLS", "", CompositeKind::Contract},
};

constexpr std::string_view kFlowLocation = "flow";

struct FlowEventRow {
  std::string_view name;
  std::string_view fields;
};

constexpr FlowEventRow kFlowEvents[] = {
    {"AccountCreated", "address:Address"},
    {"AccountKeyAdded",
     "address:Address publicKey:PublicKey weight:UFix64 hashAlgorithm:HashAlgorithm keyIndex:Int"},
    {"AccountKeyRemoved", "address:Address publicKey:Int"},
    {"AccountContractAdded", "address:Address codeHash:[UInt8;32] contract:String"},
    {"AccountContractUpdated", "address:Address codeHash:[UInt8;32] contract:String"},
    {"AccountContractRemoved", "address:Address codeHash:[UInt8;32] contract:String"},
    {"InboxValuePublished", "provider:Address recipient:Address name:String type:Type"},
    {"InboxValueUnpublished", "provider:Address name:String"},
    {"InboxValueClaimed", "provider:Address recipient:Address name:String"},
    {"StorageCapabilityControllerIssued", "id:UInt64 address:Address type:Type path:StoragePath"},
    {"AccountCapabilityControllerIssued", "id:UInt64 address:Address type:Type"},
    {"StorageCapabilityControllerDeleted", "id:UInt64 address:Address"},
    {"AccountCapabilityControllerDeleted", "id:UInt64 address:Address"},
    {"StorageCapabilityControllerTargetChanged", "id:UInt64 address:Address path:StoragePath"},
    {"CapabilityPublished", "address:Address path:PublicPath capability:Capability"},
    {"CapabilityUnpublished", "address:Address path:PublicPath"},
};

// clang-format off
constexpr std::string_view kEntitlements[] = {
    "Mutate", "Insert", "Remove",
    "Storage", "SaveValue", "LoadValue", "CopyValue", "BorrowValue",
    "Contracts", "AddContract", "UpdateContract", "RemoveContract",
    "Keys", "AddKey", "RevokeKey",
    "Inbox", "PublishInboxCapability", "UnpublishInboxCapability", "ClaimInboxCapability",
    "Capabilities", "StorageCapabilities", "AccountCapabilities", "PublishCapability", "UnpublishCapability",
    "GetStorageCapabilityController", "IssueStorageCapabilityController",
    "GetAccountCapabilityController", "IssueAccountCapabilityController",
};
// clang-format on

/// Each of these includes `Identity`.
struct MappingRow {
  std::string_view name;
  std::string_view relations;  // "From:To", separated by spaces.
};

constexpr MappingRow kMappings[] = {
    {"Identity", ""},
    {"AccountMapping",
     "Storage:SaveValue Storage:LoadValue Storage:CopyValue Storage:BorrowValue "
     "Contracts:AddContract Contracts:UpdateContract Contracts:RemoveContract "
     "Keys:AddKey Keys:RevokeKey "
     "Inbox:PublishInboxCapability Inbox:UnpublishInboxCapability Inbox:ClaimInboxCapability "
     "Capabilities:StorageCapabilities Capabilities:AccountCapabilities"},
    {"CapabilitiesMapping",
     "StorageCapabilities:GetStorageCapabilityController "
     "StorageCapabilities:IssueStorageCapabilityController "
     "AccountCapabilities:GetAccountCapabilityController "
     "AccountCapabilities:IssueAccountCapabilityController"},
};

/// Removes and gives the text before the first `separator`, or all of it.
std::string_view takeUntil(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(head.size() + 1, text.size()));
  return head;
}

const Type* fieldType(TypeTable& types, std::string_view spelling) {
  if (spelling.ends_with('?'))
    return types.optional(fieldType(types, spelling.substr(0, spelling.size() - 1)));
  if (!spelling.starts_with('[')) return types.find(spelling);
  std::string_view inside = spelling.substr(1, spelling.size() - 2);
  const Type* element = fieldType(types, takeUntil(inside, ';'));
  if (inside.empty()) return types.array(element);
  uint64_t size = 0;
  std::from_chars(inside.data(), inside.data() + inside.size(), size);
  return types.constantArray(element, size);
}

BuiltinDeclaration declareComposite(TypeTable& types, const CompositeRow& row,
                                    std::string_view location = {}) {
  std::vector<Layout::Field> fields;
  for (std::string_view rest = row.fields; !rest.empty();) {
    const std::string_view name = takeUntil(rest, ':');
    fields.push_back({std::string(name), fieldType(types, takeUntil(rest, ' '))});
  }
  auto layout = std::make_unique<Layout>(std::move(fields), row.caseCount);
  const Type* type = types.declare(TypeKind::Composite, location, row.name);
  type->nominal->kind = row.kind;
  type->nominal->layout = layout.get();
  if (row.kind == CompositeKind::Enum) type->nominal->base = layout->fields.front().type;
  return {type, std::move(layout)};
}

const Type* declareMapping(TypeTable& types, const MappingRow& row) {
  const Type* type = types.declare(TypeKind::EntitlementMapping, {}, row.name);
  type->nominal->includesIdentity = true;
  for (std::string_view rest = row.relations; !rest.empty();) {
    const Type* from = types.find(takeUntil(rest, ':'));
    type->nominal->relations.push_back({from, types.find(takeUntil(rest, ' '))});
  }
  return type;
}

}  // namespace

BuiltinDeclaration declareBuiltinType(TypeTable& types, std::string_view id) {
  for (const CompositeRow& row : kComposites) {
    if (row.name == id) return declareComposite(types, row);
  }
  if (std::string_view name = id; takeUntil(name, '.') == kFlowLocation) {
    for (const FlowEventRow& row : kFlowEvents) {
      if (row.name == name)
        return declareComposite(types, {name, row.fields, CompositeKind::Event}, kFlowLocation);
    }
  }
  for (const std::string_view name : kEntitlements) {
    if (name == id) return {types.declare(TypeKind::Entitlement, {}, name)};
  }
  for (const MappingRow& row : kMappings) {
    if (row.name == id) return {declareMapping(types, row)};
  }
  if (id == "StructStringer") return {types.declare(TypeKind::Interface, {}, id)};
  return {};
}

}  // namespace cvm
