// Declares the members of composites and interfaces. Bodies are not looked at here.
#include "compiler/check/access_control.h"
#include "compiler/check/composites.h"
#include "compiler/check/functions.h"
#include "compiler/check/type_declarations.h"
#include "compiler/check/type_resolver.h"

namespace cvm::checking {
namespace {

Member* makeMember(Unit& unit, const CompositeInfo& info, MemberKind kind, Identifier name,
                   const Type* type) {
  return unit.program.arena.make<Member>(Member{.kind = kind,
                                                .name = name.text,
                                                .range = name.range,
                                                .type = type,
                                                .ownerType = info.type,
                                                .owner = &info});
}

bool isBuiltinMember(const Unit& unit, const CompositeInfo& info, std::string_view name) {
  return info.kind() != CompositeKind::Event &&
         unit.universe.builtins.findRow(info.type, name, Placement::Instance) != nullptr;
}

/// Adds a member and gives it, unless its name is taken.
Member* addMember(Unit& unit, CompositeInfo& info, MemberKind kind, Identifier name, const Type* type) {
  Member* member = makeMember(unit, info, kind, name, type);
  if (!unit.universe.declaredMembers.add(info.type, name.text, member)) return nullptr;
  if (kind != MemberKind::NestedType && isBuiltinMember(unit, info, name.text)) {
    unit.report(name.range, kBuiltinMemberDeclared, info.type, name.text);
    // Stands in for both, and allows any use.
    *member = {.kind = MemberKind::BuiltinField,
               .isConstant = false,
               .name = name.text,
               .access = {AccessKind::Unspecified},
               .type = kInvalidType,
               .ownerType = info.type};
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
      // Interfaces come first, as an intersection is checked against their members.
      for (const bool interfaces : {true, false}) {
        for (Decl* member : declaration_.members) {
          if (interfaces == (member->is<CompositeDecl>() && member->as<CompositeDecl>().isInterface))
            declare(*member);
        }
      }
    }
    checkNames();
    if (!info_.isInterface()) makeSymbol();
  }

 private:
  bool isEnum() const { return info_.type->isComposite(CompositeKind::Enum); }

  void checkNames() {
    DistinctNames names(unit_);
    for (const Decl* member : declaration_.members) {
      const auto* function = member->tryAs<FunctionDecl>();
      if (member->is<PragmaDecl>() || (function != nullptr && function->function.kind != FunctionKind::Named))
        continue;
      names.add(member->name);
    }
  }

  void declare(Decl& member) {
    unit_.place = member.range;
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
    if (function.kind == FunctionKind::Unknown) {
      unit_.report(function.name.range, kUnknownSpecialFunction).help("write `fun {0}`", function.name.text);
      return;
    }
    const CallShape* shape = declareSignature(unit_, function);
    if (function.kind == FunctionKind::Initializer) {
      declareInitializer(declaration, shape);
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

  void declareInitializer(const FunctionDecl& declaration, const CallShape* shape) {
    const FunctionNode& function = declaration.function;
    if (info_.initializer.body != nullptr) {
      unit_.reportRedeclaration(function.name, info_.initializer.body->name.range);
      return;
    }
    info_.initializer.body = &function;
    initializerShape_ = shape;
    const AccessKind access = resolveAccess(unit_, declaration.access).kind;
    if (access >= AccessKind::Self && access < AccessKind::All) initializerAccess_ = access;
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
    Member* member = makeMember(unit_, info_, MemberKind::EnumCase, declaration.name, info_.type);
    member->index = static_cast<uint32_t>(info_.cases.size());
    unit_.universe.enumCases.add(info_.type, member->name, member);
    info_.cases.push_back(member);
    info_.members.push_back(member);
  }

  void declareNested(Decl& declaration) {
    if (isBuiltinMember(unit_, info_, declaration.name.text)) unit_.reportRedeclaration(declaration.name, {});
    auto* composite = declaration.tryAs<CompositeDecl>();
    if (composite == nullptr || !isChecked(*composite->info)) return;
    declareMembers(unit_, *composite);
    const Symbol* symbol = composite->info->symbol;
    if (symbol == nullptr) return;
    if (Member* member = addMember(unit_, info_, MemberKind::NestedType, declaration.name, symbol->type)) {
      member->access.kind = symbol->access;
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
      // No other function has this type, so the cases are members of whatever holds the name.
      symbol->type = unit_.types.oneOfAKind(
          unit_.types.function({&info_.type->nominal->base, 1}, unit_.types.optional(info_.type), true));
    } else if (info_.kind() != CompositeKind::Contract) {
      const FunctionNode* initializer = info_.initializer.body;
      const bool isView =
          initializer == nullptr || initializer->isView || info_.kind() == CompositeKind::Event;
      const auto parameters =
          initializer == nullptr ? std::span<const Type* const>() : initializer->type->types;
      symbol->kind = SymbolKind::Constructor;
      symbol->shape = initializerShape_;
      symbol->access = initializerAccess_;
      symbol->type = unit_.types.constructor(unit_.types.function(parameters, info_.type, isView));
    }
  }

  Unit& unit_;
  CompositeDecl& declaration_;
  CompositeInfo& info_;
  const CallShape* initializerShape_ = nullptr;
  AccessKind initializerAccess_ = AccessKind::All;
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
