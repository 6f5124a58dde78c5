// Declares the members of composites and interfaces. Bodies are not looked at here.
#include "compiler/check/access_control.h"
#include "compiler/check/composites.h"
#include "compiler/check/functions.h"
#include "compiler/check/type_declarations.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

/// Adds a member and gives it, unless its name is taken.
Member* addMember(Unit& unit, CompositeInfo& info, MemberKind kind, Identifier name, const Type* type) {
  if (info.kind() != CompositeKind::Event && kind != MemberKind::EnumCase &&
      unit.universe.builtins.findRow(info.type, name.text, Placement::Instance) != nullptr) {
    unit.report(name.range, kBuiltinMemberDeclared, info.type, name.text);
    return nullptr;
  }
  auto* member = unit.program.arena.make<Member>(Member{.kind = kind,
                                                        .name = name.text,
                                                        .range = name.range,
                                                        .type = type,
                                                        .ownerType = info.type,
                                                        .owner = &info});
  const auto [first, isNew] = unit.universe.declaredMembers.try_emplace({info.type, name.text}, member);
  if (!isNew) {
    unit.reportRedeclaration(name, first->second->range);
    return nullptr;
  }
  info.members.push_back(member);
  return member;
}

Member* addField(Unit& unit, CompositeInfo& info, Identifier name, const Type* type) {
  Member* field = addMember(unit, info, MemberKind::Field, name, type);
  if (field == nullptr) return nullptr;
  field->index = static_cast<uint32_t>(info.fields.size());
  info.fields.push_back(field);
  return field;
}

void checkMemberName(Unit& unit, Identifier name) {
  if (name.text == "init" || name.text == "destroy") unit.report(name.range, kReservedMemberName, name.text);
}

class MemberDeclarer {
 public:
  MemberDeclarer(Unit& unit, CompositeDecl& declaration)
      : unit_(unit), declaration_(declaration), info_(*declaration.info) {}

  void run() {
    {
      const CompositeScope scope(unit_, info_);
      if (isEnum()) addField(unit_, info_, {"rawValue", declaration_.name.range}, info_.type->nominal->base);
      // Of two members with one name, the error is at the one that comes later in this order, as on Flow.
      for (const StmtKind kind :
           {StmtKind::FieldDecl, StmtKind::FunctionDecl, StmtKind::EnumCaseDecl, StmtKind::CompositeDecl,
            StmtKind::EntitlementDecl, StmtKind::MappingDecl, StmtKind::PragmaDecl}) {
        for (Decl* member : declaration_.members) {
          if (member->kind == kind) declare(*member);
        }
      }
    }
    if (!info_.isInterface()) makeSymbol();
  }

 private:
  bool isEnum() const { return info_.type->isComposite(CompositeKind::Enum); }

  void declare(Decl& member) {
    if (isEnum() && !member.is<EnumCaseDecl>()) unit_.report(member.range, kEnumMember);
    switch (member.kind) {
      case StmtKind::FieldDecl: declareField(unit_, info_, member.as<FieldDecl>()); break;
      case StmtKind::FunctionDecl: declareMethod(member.as<FunctionDecl>()); break;
      case StmtKind::EnumCaseDecl: declareCase(member); break;
      case StmtKind::PragmaDecl: break;
      default: declareNested(member);
    }
  }

  void declareMethod(FunctionDecl& declaration) {
    FunctionNode& function = declaration.function;
    function.owner = &info_;
    const CallShape* shape = declareSignature(unit_, function);
    if (function.kind == FunctionKind::Initializer) {
      declareInitializer(function, shape);
    } else if (function.kind != FunctionKind::Named) {
      unit_.report(function.name.range, kUnknownSpecialFunction).help("write `fun {0}`", function.name.text);
    } else {
      checkMemberName(unit_, declaration.name);
      const Access access = declareAccess(unit_, declaration, function.type);
      if (Member* method = addMember(unit_, info_, MemberKind::Method, declaration.name, function.type)) {
        method->access = access;
        method->function = &function;
        method->shape = shape;
      }
    }
  }

  void declareInitializer(const FunctionNode& function, const CallShape* shape) {
    if (info_.initializer.body != nullptr) {
      unit_.reportRedeclaration(function.name, info_.initializer.body->name.range);
      return;
    }
    info_.initializer.body = &function;
    initializerShape_ = shape;
    if (info_.kind() != CompositeKind::Event) return;
    for (const ParameterNode& parameter : function.parameters)
      addField(unit_, info_, parameter.name, parameter.symbol->type);
  }

  void declareCase(const Decl& declaration) {
    if (!isEnum()) {
      unit_.report(declaration.name.range, kCaseOutsideEnum);
      return;
    }
    const AccessKind access = declaration.access.kind;
    if (access != AccessKind::All && (access != AccessKind::Unspecified || !unit_.options.relaxedAccess)) {
      unit_.report(declaration.range, kInvalidAccessModifier, "enum cases must be `access(all)`");
    }
    if (Member* member = addMember(unit_, info_, MemberKind::EnumCase, declaration.name, info_.type)) {
      member->index = static_cast<uint32_t>(info_.cases.size());
      info_.cases.push_back(member);
    }
  }

  void declareNested(Decl& declaration) {
    const Member* clash = unit_.universe.declaredMember(info_.type, declaration.name.text);
    if (clash != nullptr && clash->kind != MemberKind::NestedType)
      unit_.reportRedeclaration(declaration.name, clash->range);
    auto* composite = declaration.tryAs<CompositeDecl>();
    if (composite == nullptr) return;
    declareMembers(unit_, *composite);
    const Symbol* symbol = composite->info->symbol;
    if (symbol == nullptr || clash != nullptr) return;
    if (Member* member = addMember(unit_, info_, MemberKind::NestedType, declaration.name, symbol->type)) {
      member->nested = symbol;
      member->shape = symbol->shape;
    }
  }

  void makeSymbol() {
    Symbol* symbol = info_.symbol = unit_.makeSymbol(SymbolKind::Contract, declaration_.name, info_.type);
    symbol->composite = &info_;
    if (isEnum()) {
      static constexpr std::string_view kLabel = "rawValue";
      static constexpr CallShape kLookup{.labels = {&kLabel, 1}};
      symbol->kind = SymbolKind::Enum;
      symbol->shape = &kLookup;
      symbol->type =
          unit_.types.function({&info_.type->nominal->base, 1}, unit_.types.optional(info_.type), true);
    } else if (info_.kind() != CompositeKind::Contract) {
      const FunctionNode* initializer = info_.initializer.body;
      const bool isView =
          initializer == nullptr || initializer->isView || info_.kind() == CompositeKind::Event;
      const auto parameters =
          initializer == nullptr ? std::span<const Type* const>() : initializer->type->types;
      symbol->kind = SymbolKind::Constructor;
      symbol->shape = initializerShape_;
      symbol->type = unit_.types.constructor(unit_.types.function(parameters, info_.type, isView));
    }
  }

  Unit& unit_;
  CompositeDecl& declaration_;
  CompositeInfo& info_;
  const CallShape* initializerShape_ = nullptr;
};

}  // namespace

void declareMembers(Unit& unit, CompositeDecl& declaration) { MemberDeclarer(unit, declaration).run(); }

void declareField(Unit& unit, CompositeInfo& info, const FieldDecl& declaration) {
  checkMemberName(unit, declaration.name);
  const Type* type = resolveAnnotation(unit, declaration.annotation);
  if (declaration.mutability == Mutability::Unspecified && !info.isInterface()) {
    unit.report(declaration.name.range, kFieldMutability, declaration.name.text);
  }
  const bool isTransaction = info.kind() == CompositeKind::Transaction;
  if (isResource(type) && !isResource(info.type) && info.kind() != CompositeKind::Contract &&
      !isTransaction) {
    unit.report(declaration.name.range, kResourceField, describeKind(info.type), info.type)
        .help("only resources and contracts can own resources");
  }
  const Access access = isTransaction ? Access{} : declareAccess(unit, declaration, type);
  if (Member* field = addField(unit, info, declaration.name, type)) {
    field->access = access;
    field->isConstant = declaration.mutability != Mutability::Variable;
    field->acceptsAnyMutability = declaration.mutability == Mutability::Unspecified;
  }
}

}  // namespace cvm::checking
