// Checks a call against the function's type and, where the callee is a name, against its labels.
#include "compiler/check/calls.h"

#include <algorithm>

#include "compiler/check/builtin_rules.h"
#include "compiler/check/expressions.h"
#include "compiler/check/generics.h"
#include "compiler/check/members.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

constexpr CallShape kPlainShape;

/// What is known of a callee beyond its type.
struct Callee {
  const CallShape* shape = nullptr;
  const Builtin* builtin = nullptr;
  const Type* builtinOwner = nullptr;
  const CheckedProgram* program = nullptr;
  SourceRange declaration;
  const Expr* origin = nullptr;  // Set if all this was found from the type of a value.
};

Callee describeName(const Expr& expr) {
  if (const auto* access = expr.tryAs<MemberExpr>(); access != nullptr && access->member != nullptr) {
    const Member& member = *access->member;
    return {member.shape, member.builtin, member.ownerType,
            member.owner == nullptr ? nullptr : member.owner->program, member.range};
  }
  const Symbol* named = namedBy(expr);
  if (named == nullptr) return {};
  return {expr.as<IdentifierExpr>().symbol->shape, named->builtin, named->namedType, named->program,
          named->range};
}

Callee describeCallee(const Unit& unit, const Expr& expr, const Type* function) {
  Callee callee = describeName(expr);
  if (callee.shape != nullptr || !function->isOneOfAKind) return callee;
  if (enumNamedBy(unit.universe, function) != nullptr) return callee;
  const Expr* origin = unit.universe.origins.at(function);
  callee = describeName(*origin);
  callee.origin = origin;
  return callee;
}

void checkLabel(Unit& unit, const CallArgument& argument, std::string_view label) {
  if (argument.label.text == label) return;
  if (argument.label.text.empty()) {
    unit.report(argument.value->range, kMissingLabel, label).help("write `{0}: ` before it", label);
  } else if (label.empty()) {
    unit.report(argument.label.range, kNeedlessLabel, argument.label.text);
  } else {
    unit.report(argument.label.range, kWrongLabel, label, argument.label.text);
  }
}

class CallChecker {
 public:
  CallChecker(Unit& unit, CallExpr& call, const Type* function)
      : unit_(unit),
        call_(call),
        function_(function),
        callee_(describeCallee(unit, *call.callee, function)),
        shape_(callee_.shape == nullptr ? kPlainShape : *callee_.shape),
        errorsBefore_(unit.diagnostics.errorCount()),
        bindings_(shape_.typeParameters, call.typeArguments = unit.program.arena.makeArray<const Type*>(
                                             shape_.typeParameters.size())) {}

  /// Gives the type of the result.
  const Type* check() {
    bindWrittenTypeArguments();
    checkArgumentCount();
    for (size_t i = 0; i < call_.arguments.size(); ++i) checkArgument(i);
    if (callee_.builtin != nullptr) checkBuiltinCall(unit_, call_, *callee_.builtin, callee_.builtinOwner);
    call_.signature = bindings_.apply(unit_.types, function_);
    const Type* result = isFullyInferred() ? call_.signature->element : kInvalidType;
    if (callee_.origin == nullptr) {
      checkLabels();
    } else if (!shape_.typeParameters.empty() || call_.arguments.size() != function_->types.size()) {
      call_.origin = callee_.origin;
    }
    return result;
  }

 private:
  void bindWrittenTypeArguments() {
    const size_t count = shape_.typeParameters.size();
    if (call_.typeAnnotations.size() > count) {
      unit_.report(call_.typeAnnotations[count].range, kTypeArgumentCount, count,
                   call_.typeAnnotations.size());
    }
    for (size_t i = 0; i < std::min(count, call_.typeAnnotations.size()); ++i) {
      call_.typeArguments[i] = resolveAnnotation(unit_, call_.typeAnnotations[i]);
      checkTypeBound(unit_, call_.typeArguments[i], shape_.typeParameters[i]->element,
                     call_.typeAnnotations[i].range);
    }
  }

  void checkArgumentCount() {
    const size_t given = call_.arguments.size();
    const size_t most = function_->types.size();
    const size_t least = shape_.lastIsOptional ? most - 1 : most;
    if (given >= least && (given <= most || shape_.isVariadic)) return;
    DiagnosticBuilder builder = given < least ? unit_.report(call_.range, kTooFewArguments, least, given)
                                              : unit_.report(call_.range, kTooManyArguments, most, given);
    labelDeclaration(builder, callee_.program, callee_.declaration, "declared here");
    builder.help("the function has type `{0}`", function_);
  }

  void checkLabels() {
    for (size_t i = 0; i < std::min(call_.arguments.size(), shape_.labels.size()); ++i) {
      checkLabel(unit_, call_.arguments[i], shape_.labels[i]);
    }
  }

  void checkArgument(size_t index) {
    Expr& value = *call_.arguments[index].value;
    const Type* parameter =
        index < function_->types.size() ? bindings_.apply(unit_.types, function_->types[index]) : nullptr;
    const Type* type = nullptr;
    if (parameter != nullptr && !shape_.typeParameters.empty() && isGeneric(parameter)) {
      type = inferFrom(value, parameter);
    } else {
      type = checkHandedOver(unit_, value, parameter);
    }
    requireMoveOperator(unit_, value, type);
  }

  const Type* inferFrom(Expr& value, const Type* pattern) {
    const Type* type = inferExpression(unit_, value);
    TypeList known(unit_);
    for (const Type* argument : call_.typeArguments) known.add(argument);
    bindings_.match(pattern, type);
    for (size_t i = 0; i < call_.typeArguments.size(); ++i) {
      if (known.all()[i] == call_.typeArguments[i]) continue;
      checkTypeBound(unit_, call_.typeArguments[i], shape_.typeParameters[i]->element, value.range);
    }
    requireType(unit_, value, type, bindings_.apply(unit_.types, pattern));
    hasInvalidArgument_ = hasInvalidArgument_ || isInvalid(type);
    return type;
  }

  bool isFullyInferred() {
    const Type* result = call_.signature->element;
    const auto unbound = std::ranges::find(call_.typeArguments, nullptr);
    if (unbound == call_.typeArguments.end() && !isGeneric(result)) return true;
    if (hasInvalidArgument_ || unit_.diagnostics.errorCount() != errorsBefore_) return !isGeneric(result);
    // `Capability` is a type even without its argument, so there it is not the result that is at fault.
    const bool isResultAtFault = unbound == call_.typeArguments.end() ||
                                 (isGeneric(result) && !withoutOptionals(result)->is(TypeKind::Capability));
    DiagnosticBuilder builder =
        isResultAtFault
            ? unit_.report(call_.range, kResultNotInferred, result)
            : unit_.report(call_.range, kTypeArgumentNotInferred,
                           shape_.typeParameters[static_cast<size_t>(unbound - call_.typeArguments.begin())]);
    builder.help("write the type argument after the function's name, as in `f<Int>(...)`");
    return !isGeneric(result);
  }

  Unit& unit_;
  CallExpr& call_;
  const Type* function_;
  Callee callee_;
  const CallShape& shape_;
  size_t errorsBefore_;
  TypeBindings bindings_;
  bool hasInvalidArgument_ = false;
};

/// Resources, events and attachments each have one keyword that may bring them into being.
const Type* checkCreation(Unit& unit, const CallExpr& call, const Type* function, const Type* result,
                          Use use) {
  if (!result->is(TypeKind::Composite) || use == Use::Created) return result;
  if (function->isConstructor && result->isComposite(CompositeKind::Resource)) {
    unit.report(call.range, kMissingCreate, result).help("write `create` before it");
  } else if (use != Use::Consumed && result->isComposite(CompositeKind::Event)) {
    unit.report(call.range, kEventOutsideEmit, result);
    return kInvalidType;
  } else if (use != Use::Consumed && result->isComposite(CompositeKind::Attachment)) {
    unit.report(call.range, kAttachmentOutsideAttach, result);
    return kInvalidType;
  }
  return result;
}

}  // namespace

const Type* checkCall(Unit& unit, CallExpr& call, const Type* callee, Use use) {
  const auto* member = call.callee->tryAs<MemberExpr>();
  const bool isChained = member != nullptr && member->isOptionalChaining && callee->is(TypeKind::Optional);
  const Type* function = isChained ? callee->element : callee;
  if (!function->is(TypeKind::Function)) {
    if (!isInvalid(function)) unit.report(call.callee->range, kNotCallable, function);
    for (const CallArgument& argument : call.arguments) inferExpression(unit, *argument.value, kInvalidType);
    return kInvalidType;
  }
  const Type* result = checkCreation(unit, call, function, CallChecker(unit, call, function).check(), use);
  if (isInvalid(result)) return kInvalidType;
  return isChained ? unit.types.optional(result) : result;
}

bool isCallOfBefore(const Expr& expr) {
  const auto* callee = expr.is<CallExpr>() ? expr.as<CallExpr>().callee->tryAs<IdentifierExpr>() : nullptr;
  return callee != nullptr && callee->name == "before";
}

const Type* checkBefore(Unit& unit, CallExpr& call) {
  if (call.arguments.size() != 1) {
    unit.report(call.range, call.arguments.empty() ? kTooFewArguments : kTooManyArguments, 1,
                call.arguments.size());
    return kInvalidType;
  }
  Expr& value = *call.arguments[0].value;
  const Override onEntry(unit.visibleValues, unit.valuesOnEntry);
  const Type* type = inferExpression(unit, value);
  if (isResource(type))
    unit.report(call.range, kResourceCopied, type).help("`before` keeps a copy; keep one of a field instead");

  if (unit.function->kind == FunctionKind::Transaction && !unit.options.relaxedAccess)
    unit.report(call.range, kFlowBeforeInTransaction).help("keep the value in a field that `prepare` sets");

  call.isBefore = true;
  call.callee->as<IdentifierExpr>().symbol = unit.universe.builtins.before();
  call.signature = call.callee->type = unit.types.function({&type, 1}, type, true);
  unit.befores.push_back(&call);
  return type;
}

void noteOrigin(Unit& unit, const Expr& expr, const Type* type) {
  if (type->isOneOfAKind) unit.universe.origins.try_emplace(type, &expr);
}

}  // namespace cvm::checking
