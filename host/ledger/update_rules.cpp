#include "host/ledger/update_rules.h"

#include <map>
#include <set>

#include "host/ledger/contract_syntax.h"
#include "host/ledger/type_speller.h"

namespace cvm {
namespace {

std::string inBackticks(std::string_view name) { return "`" + std::string(name) + "`"; }

template <class Node>
std::vector<const Node*> membersOf(const CompositeDecl& composite) {
  std::vector<const Node*> members;
  for (const Decl* member : composite.members) {
    if (const auto* node = member->tryAs<Node>()) members.push_back(node);
  }
  return members;
}

template <class Node>
std::map<std::string_view, const Node*> membersByName(const CompositeDecl& composite) {
  std::map<std::string_view, const Node*> members;
  for (const Node* member : membersOf<Node>(composite)) members.emplace(member->name.text, member);
  return members;
}

/// The call in a `#removedType(...)`, or null for any other pragma.
const CallExpr* asRemoval(const PragmaDecl& pragma) {
  const auto* call = pragma.value->tryAs<CallExpr>();
  const auto* callee = call != nullptr ? call->callee->tryAs<IdentifierExpr>() : nullptr;
  return callee != nullptr && callee->name == "removedType" ? call : nullptr;
}

const IdentifierExpr* removedName(const CallExpr& removal) {
  return removal.arguments.size() == 1 ? removal.arguments.front().value->tryAs<IdentifierExpr>() : nullptr;
}

std::set<std::string_view> removedTypesOf(const CompositeDecl& composite) {
  std::set<std::string_view> names;
  for (const PragmaDecl* pragma : membersOf<PragmaDecl>(composite)) {
    const CallExpr* removal = asRemoval(*pragma);
    if (removal != nullptr && removedName(*removal) != nullptr) names.insert(removedName(*removal)->name);
  }
  return names;
}

class UpdateChecker {
 public:
  UpdateChecker(const Source& source, const TypeSpeller& oldTypes, const TypeSpeller& newTypes)
      : source_(source), oldTypes_(oldTypes), newTypes_(newTypes) {}

  void compare(const CompositeDecl& before, const CompositeDecl& after) {
    if (before.compositeKind != after.compositeKind || before.isInterface != after.isInterface) {
      return report(after.name.range,
                    inBackticks(after.name.text) + " cannot become another kind of declaration");
    }
    compareFields(before, after);
    compareConformances(before, after);
    compareCases(before, after);
    compareRemovals(before, after);
    compareNestedTypes(before, after);
    if (before.baseType != nullptr && oldTypes_.spell(before.baseType) != newTypes_.spell(after.baseType)) {
      report(after.baseType->range, "the base type of " + inBackticks(after.name.text) + " must stay " +
                                        inBackticks(oldTypes_.spell(before.baseType)));
    }
  }

  void report(SourceRange range, std::string message) {
    problems_.push_back({.code = "invalid-contract-update",
                         .message = std::move(message),
                         .place = Excerpt::of(source_, range)});
  }

  std::vector<Diagnostic> takeProblems() { return std::move(problems_); }

 private:
  void compareFields(const CompositeDecl& before, const CompositeDecl& after) {
    const auto oldFields = membersByName<FieldDecl>(before);
    for (const FieldDecl* field : membersOf<FieldDecl>(after)) {
      const std::string which =
          "the field " + inBackticks(field->name.text) + " of " + inBackticks(after.name.text);
      const auto old = oldFields.find(field->name.text);
      if (old == oldFields.end()) {
        report(field->name.range, which + " is new, and stored values would lack it");
        continue;
      }
      const std::string oldType = oldTypes_.spell(old->second->annotation.node);
      if (oldType != newTypes_.spell(field->annotation.node)) {
        report(field->annotation.range, which + " must keep its type, " + inBackticks(oldType));
      }
    }
  }

  /// An enum's raw type is written as a conformance, and so is covered too.
  void compareConformances(const CompositeDecl& before, const CompositeDecl& after) {
    std::set<std::string> kept;
    for (const NamedTypeNode* conformance : after.conformances) kept.insert(newTypes_.spell(conformance));
    for (const NamedTypeNode* conformance : before.conformances) {
      const std::string name = oldTypes_.spell(conformance);
      if (kept.contains(name)) continue;
      report(after.name.range,
             inBackticks(after.name.text) + " must go on conforming to " + inBackticks(name));
    }
  }

  void compareCases(const CompositeDecl& before, const CompositeDecl& after) {
    const auto oldCases = membersOf<EnumCaseDecl>(before);
    const auto newCases = membersOf<EnumCaseDecl>(after);
    for (size_t index = 0; index < oldCases.size(); ++index) {
      if (index < newCases.size() && newCases[index]->name.text == oldCases[index]->name.text) continue;
      return report(index < newCases.size() ? newCases[index]->name.range : after.name.range,
                    "case " + std::to_string(index) + " of " + inBackticks(after.name.text) + " must stay " +
                        inBackticks(oldCases[index]->name.text) + "; new cases go at the end");
    }
  }

  void compareRemovals(const CompositeDecl& before, const CompositeDecl& after) {
    for (const PragmaDecl* pragma : membersOf<PragmaDecl>(after)) {
      const CallExpr* removal = asRemoval(*pragma);
      if (removal != nullptr && removedName(*removal) == nullptr) {
        report(pragma->range, "`#removedType` takes the name of one type");
      }
    }
    const std::set<std::string_view> removed = removedTypesOf(after);
    for (const std::string_view name : removedTypesOf(before)) {
      if (removed.contains(name)) continue;
      report(after.name.range, "`#removedType(" + std::string(name) + ")` must stay for good");
    }
    for (const CompositeDecl* nested : membersOf<CompositeDecl>(after)) {
      if (!removed.contains(nested->name.text)) continue;
      report(nested->name.range,
             inBackticks(nested->name.text) + " is named by `#removedType`, and cannot be declared");
    }
  }

  void compareNestedTypes(const CompositeDecl& before, const CompositeDecl& after) {
    const auto newTypes = membersByName<CompositeDecl>(after);
    const std::set<std::string_view> removed = removedTypesOf(after);
    for (const CompositeDecl* old : membersOf<CompositeDecl>(before)) {
      const std::string_view name = old->name.text;
      if (const auto found = newTypes.find(name); found != newTypes.end()) {
        compare(*old, *found->second);
      } else if (old->isInterface) {
        report(after.name.range, inBackticks(name) + " is gone, and an interface cannot be removed");
      } else if (!removed.contains(name)) {
        report(after.name.range,
               inBackticks(name) + " is gone; to remove it, add `#removedType(" + std::string(name) + ")`");
      }
    }
  }

  const Source& source_;
  const TypeSpeller& oldTypes_;
  const TypeSpeller& newTypes_;
  std::vector<Diagnostic> problems_;
};

}  // namespace

std::vector<Diagnostic> checkUpdate(const ProgramNode& before, const ProgramNode& after,
                                    const Source& source) {
  const CompositeDecl& updated = *soleContractOf(after);
  const TypeSpeller oldTypes(before, updated.name.text);
  const TypeSpeller newTypes(after, updated.name.text);
  UpdateChecker checker(source, oldTypes, newTypes);
  if (const CompositeDecl* existing = soleContractOf(before)) {
    checker.compare(*existing, updated);
  } else {
    checker.report(updated.name.range,
                   "the deployed code cannot be read, so no update can be checked against it");
  }
  return checker.takeProblems();
}

}  // namespace cvm
