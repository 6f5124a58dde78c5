// Checks what is inside composites and interfaces, once every type has its members.
#include "compiler/check/attachments.h"
#include "compiler/check/composites.h"
#include "compiler/check/conformance.h"
#include "compiler/check/entitlements.h"
#include "compiler/check/events.h"
#include "compiler/check/functions.h"
#include "compiler/check/type_declarations.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

void checkFields(Unit& unit, const CompositeInfo& info) {
  const bool needsInitializer = !info.isInterface() && info.kind() != CompositeKind::Enum;
  if (needsInitializer && !info.fields.empty() && info.initializer.body == nullptr) {
    unit.report(info.fields[0]->range, kMissingInitializer, info.type)
        .help("add `init() {{ self.{0} {1} ... }}`", info.fields[0]->name,
              isResource(info.fields[0]->type) ? "<-" : "=");
  }
  if (info.kind() != CompositeKind::Contract) return;
  for (const Member* field : info.fields) {
    if (!isStorable(unit.universe, field->type)) unit.report(field->range, kFieldNotStorable, field->type);
  }
}

void checkPresenceOfBody(Unit& unit, const CompositeInfo& info, const FunctionNode& function) {
  if (!info.isInterface()) {
    if (function.body == nullptr && !function.isNative)
      unit.report(function.range.lastByte(), kMissingBody, function.name.text);
  } else if (function.kind == FunctionKind::Initializer) {
    if (function.hasStatements()) unit.report(function.name.range, kDefaultInitializer);
  } else if (function.body != nullptr && !function.hasStatements() && !function.hasConditions()) {
    unit.report(function.body->range, kEmptyRequirement, function.name.text)
        .help("remove the braces to only require the function");
  }
}

/// In an attachment, a function acts with the entitlements that its callers must have.
Authorization authorizationOfSelf(Unit& unit, const CompositeInfo& info, const FunctionNode& function) {
  if (info.kind() != CompositeKind::Attachment) return {};
  if (function.kind == FunctionKind::Initializer) return supportedEntitlements(unit.universe, info.type);
  const Member* member = unit.universe.declaredMember(info.type, function.name.text);
  return member == nullptr ? Authorization{} : member->access.entitlements;
}

void checkMethod(Unit& unit, const CompositeInfo& info, FunctionNode& function) {
  if (function.kind == FunctionKind::Unknown) return;
  checkPresenceOfBody(unit, info, function);
  makeReceiver(unit, function, authorizationOfSelf(unit, info, function));
  checkFunctionBody(unit, function);
}

}  // namespace

void checkComposite(Unit& unit, CompositeDecl& declaration) {
  CompositeInfo& info = *declaration.info;
  if (!isChecked(info)) return;
  unit.place = declaration.name.range;
  if (info.type->isComposite(CompositeKind::Event)) {
    checkEvent(unit, info, declaration.members[0]->as<FunctionDecl>().function);
    return;
  }
  checkFields(unit, info);
  if (info.kind() == CompositeKind::Attachment) checkAttachmentEntitlements(unit, info);
  if (info.isInterface()) {
    checkInheritance(unit, info);
  } else {
    checkConformances(unit, info);
    collectDestroyEvents(unit, info);
  }

  const CompositeScope scope(unit, info);
  for (Decl* member : declaration.members) {
    if (auto* method = member->tryAs<FunctionDecl>()) checkMethod(unit, info, method->function);
    if (auto* nested = member->tryAs<CompositeDecl>()) checkComposite(unit, *nested);
  }
}

}  // namespace cvm::checking
