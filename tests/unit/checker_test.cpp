// The declarations of built-ins, and the parts of the checker's model that programs cannot observe.
#include "compiler/check/checker.h"

#include <deque>

#include "compiler/check/type_rules.h"
#include "compiler/check/universe.h"
#include "compiler/diagnostics/diagnostics.h"
#include "stdlib/catalog.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

/// A type that has the members of a row's owner.
const Type* exampleOf(TypeTable& types, std::string_view owner) {
  const Type* number = primitive(TypeKind::Int8);
  if (owner == "Array" || owner == "VariableArray") return types.array(number);
  if (owner == "ConstantArray") return types.constantArray(number, 2);
  if (owner == "Dictionary") return types.dictionary(number, number);
  if (owner == "Optional") return types.optional(number);
  if (owner == "Capability") return types.capability(nullptr);
  if (owner == "InclusiveRange") return types.inclusiveRange(number);
  const Type* named = types.find(owner);
  return named != nullptr ? named : number;
}

class Session {
 public:
  const CheckedProgram& check(std::string text) {
    const Source& source = sources_.emplace_back("test.cdc", std::move(text));
    Diagnostics diagnostics(source);
    last_ = &context.check(source, "S.test", {.relaxedAccess = true, .interactive = true, .previous = last_},
                           diagnostics);
    REQUIRE_FALSE(last_->hasErrors);
    return *last_;
  }

  CheckContext context{builtinCatalog()};

 private:
  std::deque<Source> sources_;
  const CheckedProgram* last_ = nullptr;
};

TEST_CASE("every built-in has a declaration that parses and resolves") {
  checking::Universe universe(builtinCatalog());
  for (const BuiltinCatalog::Group group : builtinCatalog().groups()) {
    for (const Builtin& row : group) {
      // These are declared by the `Test` contract, or mention its types.
      if (row.owner == "Test" || row.owner.starts_with("I.Test.")) continue;
      INFO(row.owner << "." << row.name << ": " << row.declaration);
      const Type* owner = row.owner.empty() ? nullptr : exampleOf(universe.types, row.owner);
      const Member* member =
          universe.builtins.instantiate(row, owner, owner == nullptr ? nullptr : owner->element);
      CHECK_FALSE(checking::isInvalid(member->type));
      CHECK((member->access.kind == AccessKind::All) ==
            (!row.declaration.starts_with("access(") || row.declaration.starts_with("access(all)")));
    }
  }
}

TEST_CASE("a method inherits conditions depth first, and a default body") {
  Session session;
  const CheckedProgram& program = session.check(R"(
      struct interface Root { fun f() { pre { true } } }
      struct interface Left: Root { fun f() { pre { true } log(1) } }
      struct interface Right: Root { fun f() { post { true } } }
      struct S: Left, Right {})");
  const CompositeInfo& composite = *program.findGlobal("S")->composite;
  REQUIRE(composite.methods.size() == 1);
  CHECK(composite.methods[0].body->owner->type->id == "S.test.Left");
  std::string order;
  for (const FunctionNode* function : composite.methods[0].inheritedConditions)
    order += displayName(function->owner->type) + " ";
  CHECK(order == "Root Right ");
}

TEST_CASE("an interactive input sees earlier names, and may declare them again") {
  Session session;
  session.check("let a = 1\nstruct S {}");
  CHECK(session.check("let a = a.toString()").findGlobal("a")->type->id == "String");
  CHECK(session.check("let b = [S()]\nlet c = a").findGlobal("c")->type->id == "String");
}

TEST_CASE("what can be stored, passed in and returned depends on every field") {
  Session session;
  const CheckedProgram& program = session.check(R"(
      struct Tree { let children: [Tree] init() { self.children = [] } }
      struct Pointer { let target: [&Int] init() { self.target = [] } })");
  const Type* tree = program.findGlobal("Tree")->composite->type;
  const Type* pointer = program.findGlobal("Pointer")->composite->type;
  CHECK(session.context.isStorable(tree));
  CHECK(session.context.isImportable(tree));
  CHECK_FALSE(session.context.isStorable(pointer));
  CHECK_FALSE(session.context.isImportable(pointer));
  CHECK(session.context.isExportable(pointer));
}

}  // namespace
}  // namespace cvm
