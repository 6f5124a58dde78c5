// Finds rows of the catalog, decides which types they apply to, and reads their declarations.
#include "compiler/check/builtin_library.h"

#include "compiler/check/functions.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"
#include "compiler/diagnostics/spelling.h"
#include "compiler/syntax/parser.h"
#include "vm/bytecode/builtin.h"

namespace cvm::checking {
namespace {

/// Types that only declarations of built-ins can name.
bool isHiddenPrimitive(const Type& type) {
  return type.is(TypeKind::Any) || type.is(TypeKind::Storable) || type.is(TypeKind::Invalid);
}

bool isKind(const Type* type, CompositeKind kind) {
  return (type->is(TypeKind::Composite) || type->is(TypeKind::Interface)) && type->nominal->kind == kind &&
         !type->nominal->location.empty();
}

bool isInFamily(const Type* type, std::string_view family) {
  if (family == "Any") return true;
  if (family == "Number") return isKindOf(type, TypeKind::Number);
  if (family == "Path") return isKindOf(type, TypeKind::Path);
  if (family == "Array") return type->isArray();
  if (family == "Resource") return isKind(type, CompositeKind::Resource);
  if (family == "Contract") return isKind(type, CompositeKind::Contract);
  if (family == "Attachable") {
    return isKind(type, CompositeKind::Struct) || isKind(type, CompositeKind::Resource) ||
           (type->is(TypeKind::Composite) && canHaveAttachments(type));
  }
  switch (type->kind) {
    case TypeKind::VariableArray: return family == "VariableArray";
    case TypeKind::ConstantArray: return family == "ConstantArray";
    case TypeKind::Dictionary: return family == "Dictionary";
    case TypeKind::Optional: return family == "Optional";
    case TypeKind::Capability: return family == "Capability";
    case TypeKind::InclusiveRange: return family == "InclusiveRange";
    default: return family == type->id;
  }
}

bool appliesTo(const Builtin& row, const Type* owner, Placement placement) {
  if (row.has(Builtin::kStatic) != (placement == Placement::Static)) return false;
  return isInFamily(owner, row.owner);
}

}  // namespace

/// Reads declarations as a program would that has `Self`, `Element` and `Key` in scope. Rows are trusted:
/// what it would report, such as a `@` that is missing for some element type, goes unread.
class BuiltinLibrary::RowReader {
 public:
  explicit RowReader(Universe& universe) : unit_(universe, program_, options_, diagnostics_) {
    program_.source = &blank_;
    unit_.stopsWhenFull = false;
    for (const Type& type : kPrimitiveTypes) {
      if (isHiddenPrimitive(type)) unit_.typeNames.bind(type.id, &type);
    }
  }

  Member read(const Builtin& row, const Type* owner, const Type* element) {
    const TypeScope scope(unit_.typeNames);
    if (owner != nullptr) bindPlaceholders(owner, element);
    Member member{.kind = MemberKind::BuiltinField,
                  .name = row.name,
                  .type = kInvalidType,
                  .ownerType = owner,
                  .builtin = &row};
    Decl* declaration = parse(row);
    if (declaration == nullptr) return member;
    if (declaration->access.kind != AccessKind::Unspecified)
      member.access = resolveAccess(unit_, declaration->access);

    if (const auto* field = declaration->tryAs<FieldDecl>()) {
      member.isConstant = field->mutability != Mutability::Variable;
      member.type = resolveAnnotation(unit_, field->annotation);
    } else {
      readFunction(declaration->as<FunctionDecl>().function, member);
    }
    return member;
  }

 private:
  void bindPlaceholders(const Type* owner, const Type* element) {
    unit_.typeNames.bind("Self", owner);
    if (isResource(owner))
      unit_.typeNames.bind("AnyStructAttachment", primitive(TypeKind::AnyResourceAttachment));
    if (element != nullptr) unit_.typeNames.bind("Element", element);
    if (owner->key != nullptr) unit_.typeNames.bind("Key", owner->key);
  }

  Decl* parse(const Builtin& row) {
    const auto [known, isNew] = parsed_.try_emplace(&row);
    if (isNew) {
      const Source& source = sources_.emplace_back("", std::string(row.declaration));
      Diagnostics problems(source);
      known->second = parseBuiltinDeclaration(source, program_.arena, problems);
    }
    return known->second;
  }

  /// Takes a copy, as one row is read for many owners.
  void readFunction(FunctionNode function, Member& member) {
    const Type* owner = member.ownerType;
    // A capability that knows what it borrows needs no type argument.
    if (owner != nullptr && owner->is(TypeKind::Capability) && owner->element != nullptr) {
      for (const TypeParameterNode& parameter : std::exchange(function.typeParameters, {})) {
        unit_.typeNames.bind(parameter.name.text, owner->element);
      }
    }
    CallShape* shape = declareSignature(unit_, function);
    shape->lastIsOptional = member.builtin->has(Builtin::kLastOptional);
    shape->isVariadic = member.builtin->has(Builtin::kVariadic);
    member.kind = MemberKind::BuiltinFunction;
    member.shape = shape;
    member.type = function.type;
    if (function.kind == FunctionKind::Initializer) {
      member.type = unit_.types.function(function.type->types, owner, function.isView);
    } else if (member.builtin->has(Builtin::kKeepsSize) && owner->is(TypeKind::ConstantArray)) {
      // No declaration can say "as many elements as the receiver".
      const Type* result = unit_.types.constantArray(function.type->element->element, owner->size);
      member.type = unit_.types.function(function.type->types, result, function.isView);
    }
    if (!shape->isPlain()) member.type = unit_.types.oneOfAKind(member.type);
  }

  Source blank_{"", ""};
  Diagnostics diagnostics_{blank_};
  CheckedProgram program_;
  CheckOptions options_;
  Unit unit_;
  std::deque<Source> sources_;
  std::unordered_map<const Builtin*, Decl*> parsed_;
};

BuiltinLibrary::BuiltinLibrary(Universe& universe, const BuiltinCatalog& catalog) : universe_(universe) {
  for (const Type& type : kPrimitiveTypes) {
    if (!isHiddenPrimitive(type)) types_.bind(type.id, &type);
  }
  for (const BuiltinCatalog::Group group : catalog.groups()) {
    for (const Builtin& row : group) {
      if (row.owner.empty()) {
        globals_.bind(row.name, {&row, nullptr});
        continue;
      }
      memberRows_.bind(row.name, &row);
      if (row.has(Builtin::kStatic)) indexStaticOwner(row.owner);
    }
  }
}

BuiltinLibrary::~BuiltinLibrary() = default;

void BuiltinLibrary::indexStaticOwner(std::string_view owner) {
  if (owner != "Number") {
    if (globals_.find(owner) == nullptr) globals_.bind(owner, {});
  } else if (globals_.find("Int") == nullptr) {
    for (const Type& type : kPrimitiveTypes) {
      if (isConcreteNumber(type.kind)) globals_.bind(type.id, {});
    }
  }
}

const Type* BuiltinLibrary::findType(std::string_view name) {
  if (const auto* known = types_.find(name)) return known->value;
  if (name == "Capability") return universe_.types.capability(nullptr);
  if (name == "InclusiveRange") return universe_.types.inclusiveRange(nullptr);
  const Type* type = universe_.types.find(name);
  if (type == nullptr || type->nominal == nullptr) return nullptr;
  types_.bind(type->id, type);
  return type;
}

bool BuiltinLibrary::hasGlobal(std::string_view name, ProgramKind kind) const {
  const auto* found = globals_.find(name);
  if (found == nullptr || found->value.row == nullptr) return found != nullptr;
  const Builtin& row = *found->value.row;
  if (kind == ProgramKind::Test) return true;
  return !row.has(Builtin::kTestOnly) && (!row.has(Builtin::kScriptOnly) || kind == ProgramKind::Script);
}

Symbol* BuiltinLibrary::global(std::string_view name) {
  const auto found = *globals_.find(name);
  if (found.value.symbol != nullptr) return found.value.symbol;
  Symbol* symbol = makeGlobal(found.name, found.value.row);
  globals_.bind(found.name, {found.value.row, symbol});
  return symbol;
}

Symbol* BuiltinLibrary::makeGlobal(std::string_view name, const Builtin* row) {
  auto* symbol = arena_.make<Symbol>(Symbol{.kind = SymbolKind::Builtin, .name = name, .builtin = row});
  if (row == nullptr) {
    symbol->kind = SymbolKind::BuiltinType;
    symbol->type = symbol->namedType = findType(name);
    symbol->builtin = findRow(symbol->namedType, "init", Placement::Static);
    if (symbol->builtin == nullptr) return symbol;
  }
  const Member* member = instantiate(*symbol->builtin, symbol->namedType, nullptr);
  symbol->type = member->type;
  symbol->shape = member->shape;
  return symbol;
}

const Builtin* BuiltinLibrary::findRow(const Type* owner, std::string_view name, Placement placement) const {
  const Builtin* best = nullptr;
  for (const auto* row = memberRows_.find(name); row != nullptr; row = memberRows_.hiddenBy(*row)) {
    if (!appliesTo(*row->value, owner, placement)) continue;
    if (best == nullptr || row->value->owner == owner->id) best = row->value;
  }
  return best;
}

const Member* BuiltinLibrary::instantiate(const Builtin& row, const Type* owner, const Type* element) {
  if (reader_ == nullptr) reader_ = std::make_unique<RowReader>(universe_);
  return arena_.make<Member>(reader_->read(row, owner, element));
}

std::vector<std::string_view> BuiltinLibrary::ownMemberNames(const Type* owner) const {
  std::vector<std::string_view> names;
  for (const auto& row : memberRows_.bindings()) {
    if (row.value->owner == owner->id) names.push_back(row.name);
  }
  return names;
}

void BuiltinLibrary::considerGlobals(NameCandidates& names, ProgramKind kind) const {
  for (const auto& binding : globals_.bindings()) {
    if (hasGlobal(binding.name, kind)) names.consider(binding.name);
  }
}

void BuiltinLibrary::considerMembers(NameCandidates& names, const Type* owner, Placement placement) const {
  for (const auto& row : memberRows_.bindings()) {
    if (row.name != "init" && appliesTo(*row.value, owner, placement)) names.consider(row.name);
  }
}

void BuiltinLibrary::considerTypes(NameCandidates& names) {
  for (const Type& type : kPrimitiveTypes) {
    if (!isHiddenPrimitive(type)) names.consider(type.id);
  }
  for (const char* name : {"Account", "Capability", "InclusiveRange", "PublicKey"}) names.consider(name);
}

}  // namespace cvm::checking
