// Functions and globals get their indices when first named, so that the order of lowering does not matter.
#include "compiler/lower/program_lowering.h"

#include "compiler/lower/functions.h"

namespace cvm {
namespace {

bool isScalarLiteral(const Expr& expr) {
  return expr.is<IntegerExpr>() || expr.is<FixedPointExpr>() || expr.is<BoolExpr>() || expr.is<StringExpr>();
}

std::vector<const Type*> withReceiver(const Type* receiver, std::span<const Type* const> parameters) {
  std::vector<const Type*> all{receiver};
  all.insert(all.end(), parameters.begin(), parameters.end());
  return all;
}

}  // namespace

std::string moduleLocation(const CheckedProgram& program) {
  // An account holds several programs, each known by its contract.
  if (!program.location.starts_with("A.")) return program.location;
  for (const CompositeInfo* composite : program.composites) {
    if (composite->kind() == CompositeKind::Contract) return std::string(composite->type->id);
  }
  return program.location;
}

ProgramLowering::ProgramLowering(const CheckedProgram& program, TypeTable& types,
                                 const GenerateOptions& options, Module& module, ir::Pools& pools)
    : program_(program),
      types_(types),
      options_(options),
      module_(module),
      pools_(pools),
      footprints_(program, options.isClosed, options.optimize) {}

std::deque<ir::Function> ProgramLowering::run() {
  sourceIndex(program_);
  declareGlobals();
  defineTypes();
  for (const Stmt* statement : program_.syntax.statements) lowerDeclaration(*statement);
  if (program_.isInteractive) {
    const Type* any = primitive(TypeKind::Any);
    const Type* show = types_.function({&any, 1}, primitive(TypeKind::Void), false);
    const Type* type = types_.function({&show, 1}, primitive(TypeKind::Void), false);
    lowering::Context context(*this, addFunction(std::string(kStatementsName), type), program_);
    lowering::lowerInteractive(context);
  }
  return std::move(functions_);
}

void ProgramLowering::declareGlobals() {
  for (const Stmt* statement : program_.syntax.statements) {
    const auto* variable = statement->tryAs<VariableDecl>();
    if (variable == nullptr) continue;
    globalIndex(*variable->symbol);
    if (options_.optimize && variable->isConstant && isScalarLiteral(*variable->value)) {
      literals_.emplace(variable->symbol, variable->value);
    }
  }
}

void ProgramLowering::lowerDeclaration(const Stmt& declaration) {
  if (const auto* function = declaration.tryAs<FunctionDecl>()) {
    lowering::Context context(*this, functionIndex(*function->symbol), program_);
    (program_.isQuestion ? lowering::lowerQuestion : lowering::lowerFunction)(context, function->function);
  } else if (const auto* transaction = declaration.tryAs<TransactionDecl>()) {
    if (module_.transactionCount++ == 0) lowerTransaction(*transaction);
  } else if (const auto* variable = declaration.tryAs<VariableDecl>();
             variable != nullptr && !program_.isInteractive) {
    const Symbol& global = *variable->symbol;
    const uint32_t index =
        addFunction("$global " + std::string(global.name), types_.function({}, global.type, false));
    lowering::Context context(*this, index, program_);
    lowering::lowerGlobalInitializer(context, *variable);
    module_.globals[globalIndex(global)].initializer = index;
  }
}

void ProgramLowering::lowerTransaction(const TransactionDecl& transaction) {
  std::vector<const Type*> parameters;
  for (const ParameterNode& parameter : transaction.function.parameters)
    parameters.push_back(parameter.symbol->type);
  if (transaction.prepare != nullptr) {
    for (const ParameterNode& signer : transaction.prepare->parameters)
      parameters.push_back(signer.symbol->type);
    module_.authorizerCount = static_cast<uint32_t>(transaction.prepare->parameters.size());
  }
  defineComposite(*transaction.info);
  const Type* type = types_.function(parameters, primitive(TypeKind::Void), false);
  lowering::Context context(*this, addFunction(std::string(kTransactionName), type), program_);
  lowering::lowerTransaction(context, transaction);
}

void ProgramLowering::defineTypes() {
  const auto defineUnlessComposite = [this](const Type* type) {
    if (type->is(TypeKind::Entitlement) || type->is(TypeKind::EntitlementMapping)) {
      module_.definitions.push_back(describe(type));
    }
  };
  for (const Type* type : program_.types) defineUnlessComposite(type);
  for (const CompositeInfo* composite : program_.composites) {
    if (composite->kind() != CompositeKind::Transaction) defineComposite(*composite);
    for (const Type* type : composite->nestedTypes) defineUnlessComposite(type);
  }
}

TypeDefinition ProgramLowering::describe(const Type* type) {
  const Nominal& nominal = *type->nominal;
  TypeDefinition definition{.type = pools_.type(type),
                            .kind = nominal.kind,
                            .isResource = nominal.isResource,
                            .includesIdentity = nominal.includesIdentity,
                            .base = nominal.base != nullptr ? pools_.type(nominal.base) : kNoIndex};
  for (const Type* interface : nominal.conformances)
    definition.conformances.push_back(pools_.type(interface));
  for (const auto& [from, to] : nominal.relations)
    definition.relations.push_back({pools_.type(from), pools_.type(to)});
  return definition;
}

void ProgramLowering::defineComposite(const CompositeInfo& composite) {
  TypeDefinition definition = describe(composite.type);
  definition.caseCount = static_cast<uint32_t>(composite.cases.size());
  if (composite.kind() == CompositeKind::Resource) {
    definition.fields.push_back({"uuid", pools_.type(primitive(TypeKind::UInt64))});
  }
  for (const Member* field : composite.fields) {
    const bool mayBeReadUnset = !composite.mayBeReadUnset.empty() && composite.mayBeReadUnset[field->index];
    definition.fields.push_back({std::string(field->name), pools_.type(field->type), mayBeReadUnset});
  }
  if (!composite.isInterface()) lowerMethods(composite, definition);
  module_.definitions.push_back(std::move(definition));
}

void ProgramLowering::lowerMethods(const CompositeInfo& composite, TypeDefinition& definition) {
  const auto lower = [&](std::string_view name, const Implementation& method) {
    const uint32_t index = methodIndex(composite, method);
    lowering::Context context(*this, index, program_, &composite);
    lowering::lowerMethod(context, method);
    definition.methods.push_back({std::string(name), index});
  };
  if (hasInitializer(composite)) lower(kInitializerName, composite.initializer);
  for (const Implementation& method : composite.methods) lower(method.body->name.text, method);
  if (composite.destroyEvents.empty()) return;
  const Type* type = types_.function({&composite.type, 1}, types_.array(primitive(TypeKind::Any)), false);
  const uint32_t index =
      addFunction(composite.type->nominal->qualifiedName + "." + std::string(kDestroyEventsName), type);
  functions_.back().isMethod = true;
  lowering::Context context(*this, index, program_, &composite);
  lowering::lowerDestroyEvents(context);
  definition.methods.push_back({std::string(kDestroyEventsName), index});
}

bool ProgramLowering::hasInitializer(const CompositeInfo& composite) {
  return composite.kind() != CompositeKind::Event && composite.kind() != CompositeKind::Transaction &&
         (composite.initializer.body != nullptr || !composite.initializer.inheritedConditions.empty());
}

uint32_t ProgramLowering::addFunction(std::string name, const Type* type) {
  ir::Function& function = functions_.emplace_back();
  function.name = std::move(name);
  function.type = type;
  function.isDebugged = options_.isDebugged;
  return static_cast<uint32_t>(functions_.size() - 1);
}

uint32_t ProgramLowering::functionIndex(const Symbol& function) {
  const auto [found, isNew] = indices_.try_emplace(&function);
  if (!isNew) return found->second;
  found->second = addFunction(std::string(function.name), function.type);
  if (function.program != &program_) functions_.back().location = moduleLocation(*function.program);
  return found->second;
}

uint32_t ProgramLowering::methodIndex(const CompositeInfo& composite, const Implementation& method) {
  const auto [found, isNew] = indices_.try_emplace(&method);
  if (!isNew) return found->second;
  const Type* declared =
      method.body != nullptr ? method.body->type : types_.function({}, primitive(TypeKind::Void), false);
  const std::string_view name = &method == &composite.initializer ? kInitializerName : method.body->name.text;
  found->second = addFunction(
      composite.type->nominal->qualifiedName + "." + std::string(name),
      types_.function(withReceiver(composite.type, declared->types), declared->element, declared->isView));
  functions_.back().isMethod = true;
  if (composite.program != &program_) functions_.back().location = moduleLocation(*composite.program);
  return found->second;
}

uint32_t ProgramLowering::globalIndex(const Symbol& global) {
  const auto [found, isNew] = indices_.try_emplace(&global, static_cast<uint32_t>(module_.globals.size()));
  if (isNew) {
    module_.globals.push_back({.name = std::string(global.name),
                               .location = global.program != &program_ ? moduleLocation(*global.program) : "",
                               .type = pools_.type(global.type)});
  }
  return found->second;
}

uint32_t ProgramLowering::sourceIndex(const CheckedProgram& program) {
  const auto [found, isNew] =
      indices_.try_emplace(program.source, static_cast<uint32_t>(module_.sources.size()));
  if (isNew) module_.sources.push_back({program.source->path(), program.source->text()});
  return found->second;
}

const Expr* ProgramLowering::literalOf(const Symbol& global) const {
  const auto found = literals_.find(&global);
  return found == literals_.end() ? nullptr : found->second;
}

}  // namespace cvm
