// The parts of a transaction, in the order in which they run: prepare, pre, execute, post.
#include "compiler/check/transactions.h"

#include "compiler/check/composites.h"
#include "compiler/check/functions.h"
#include "compiler/check/type_declarations.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

void declareFields(Unit& unit, const TransactionDecl& declaration) {
  DistinctNames names(unit);
  for (const FieldDecl* field : declaration.fields) {
    names.add(field->name);
    declareField(unit, *declaration.info, *field);
  }
  if (!declaration.fields.empty() && declaration.prepare == nullptr)
    unit.report(declaration.fields[0]->name.range, kMissingPrepare);
}

void declarePart(Unit& unit, FunctionNode& part) {
  part.owner = unit.composite;
  declareSignature(unit, part);
  makeReceiver(unit, part, {});
}

void checkPart(Unit& unit, FunctionNode* part) {
  if (part == nullptr) return;
  declarePart(unit, *part);
  for (const ParameterNode& parameter : part->parameters) {
    const Type* type = parameter.symbol->type;
    if (isInvalid(type) || isSubtype(type, unit.types.reference(unit.types.find("Account")))) continue;
    unit.report(parameter.annotation.range, kPrepareParameter, type)
        .help("write `&Account`, or with entitlements `auth(Storage) &Account`");
  }
  checkFunctionBody(unit, *part);
}

}  // namespace

void checkTransaction(Unit& unit, TransactionDecl& declaration) {
  declaration.info = &makeComposite(unit, TypeKind::Composite, CompositeKind::Transaction, "transaction");
  declaration.info->initializer.body = declaration.prepare;
  if (unit.program.transaction == nullptr) unit.program.transaction = &declaration;
  const CompositeScope scope(unit, *declaration.info);
  declareFields(unit, declaration);

  FunctionNode& whole = declaration.function;
  declarePart(unit, whole);
  for (const ParameterNode& parameter : whole.parameters) {
    if (!isImportable(unit.universe, parameter.symbol->type)) {
      unit.report(parameter.annotation.range, kTransactionParameter, parameter.symbol->type);
    }
  }
  const Override inFunction(unit.function, &whole);
  declareReceiver(unit, whole);
  const ValueScope parameterScope(unit.values);
  declareParameters(unit, whole);
  checkPart(unit, declaration.prepare);
  checkPreconditions(unit, whole);
  checkPart(unit, declaration.execute);
  checkPostconditions(unit, whole, unit.values.size());
}

}  // namespace cvm::checking
