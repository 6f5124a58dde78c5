// Modules that verify, though no compiler would make them, and that must still run safely.
#include "host/engine.h"
#include "tests/unit/catch.h"
#include "vm/bytecode/module.h"

namespace cvm {
namespace {

using enum Opcode;

/// Compiles a program and lets a test write the code of its `main`, which may call the other functions.
class HandMade {
 public:
  explicit HandMade(const std::string& declarations)
      : program_(engine_.open("a.cdc", declarations + "\nfun main(): AnyStruct { return 0 }")),
        module_(*engine_.compiler().generate(program_)),
        main_(module_.functions[function("main")]) {
    main_.code.clear();
  }

  TypeIndex type(TypeEntry entry) {
    module_.types.push_back(std::move(entry));
    return static_cast<TypeIndex>(module_.types.size() - 1);
  }
  TypeIndex type(TypeKind kind, std::vector<TypeIndex> parts = {}) {
    return type({.kind = kind, .parts = std::move(parts)});
  }

  uint32_t name(const std::string& text) {
    module_.names.push_back(text);
    return static_cast<uint32_t>(module_.names.size() - 1);
  }

  TypeDefinition& definition(std::string_view typeName) {
    return *std::ranges::find(module_.definitions, typeName, [this](const TypeDefinition& each) {
      return std::string_view(module_.types[each.type].qualifiedName);
    });
  }

  /// Adds an instruction that writes a new register of this type.
  Register give(TypeIndex result, Opcode opcode, uint32_t b = 0, uint32_t c = 0) {
    const auto target = static_cast<Register>(main_.registers.size());
    main_.registers.push_back(result);
    main_.code.push_back({.opcode = opcode, .operands = {target, b, c}});
    return target;
  }

  Register call(std::string_view callee) {
    main_.lists.push_back(0);
    const uint32_t index = function(callee);
    return give(module_.types[module_.functions[index].type].parts.front(), Call, index,
                static_cast<uint32_t>(main_.lists.size() - 1));
  }

  /// What `main` gives if it returns this register, or the code of its abort.
  std::string outcome(Register result) {
    const Register converted = give(type(TypeKind::AnyStruct), Convert, result);
    main_.code.push_back({.opcode = Return, .operands = {converted}});
    program_.module = std::make_shared<const Module>(module_);
    const Report report = engine_.run(program_);
    return report.failure ? report.failure->diagnostic.code : report.result.value_or("");
  }

 private:
  uint32_t function(std::string_view wanted) const {
    return static_cast<uint32_t>(std::ranges::find(module_.functions, wanted, &Function::name) -
                                 module_.functions.begin());
  }

  Engine engine_{{.compiler = {.relaxedAccess = true, .optimize = false}}};
  Program& program_;
  Module module_;
  Function& main_;
};

}  // namespace

TEST_CASE("packed numbers that are seen through a bare interface are not read as pointers") {
  HandMade code("fun numbers(): [UInt64] { return [4097] } fun zero(): Int { return 0 }");
  const TypeIndex stringer = code.type({.kind = TypeKind::Interface, .qualifiedName = "StructStringer"});
  const Register widened =
      code.give(code.type(TypeKind::VariableArray, {stringer}), Move, code.call("numbers"));
  CHECK(code.outcome(code.give(stringer, GetElement, widened, code.call("zero"))) == "4097");
}

TEST_CASE("a field of type Never that is read through an interface is not taken for a number") {
  HandMade code("struct interface I {} struct S: I {} fun make(): {I} { return S() }");
  const TypeIndex never = code.type(TypeKind::Never);
  code.definition("S").fields.push_back({"nothing", never});
  const Register number =
      code.give(code.type(TypeKind::Int), GetField, code.call("make"), code.name("nothing"));
  CHECK(code.outcome(number) == "use-before-initialization");
}

TEST_CASE("what was read through a reference outlives a move that the loader cannot foresee") {
  HandMade code(R"(resource R { let text: String; init() { self.text = "al".concat("ive") } }
                   fun many(): @[R] { return <-[] }
                   fun one(): @R { return <-create R() })");
  const TypeIndex resource = code.definition("R").type;
  const TypeIndex loose = code.type(TypeKind::VariableArray, {code.type(TypeKind::Any)});
  const Register parent = code.give(loose, Move, code.call("many"));
  const Register anchor = code.give(code.type(TypeKind::Reference, {loose}), Borrow, parent);
  const Register child =
      code.give(code.type(TypeKind::Reference, {resource}), BorrowInner, code.call("one"), anchor);
  const Register borrowed = code.give(resource, Dereference, child);
  // An `[Any]` is no resource to the loader, but this one is, and moving it kills `child`.
  code.give(loose, Transfer, parent);
  CHECK(code.outcome(code.give(code.type(TypeKind::String), GetField, borrowed, code.name("text"))) ==
        "\"alive\"");
}

}  // namespace cvm
