// Applies the type rule in each opcode's row. A register has one declared type, so each instruction is
// checked alone. This file holds the words in which the rules are written.
#include <variant>

#include "runtime/composite.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

/// The operands, as opcodes.inc names them.
enum Operand : uint8_t { A, B, C, D };

constexpr const Type* kBool = primitive(TypeKind::Bool);
constexpr const Type* kAddress = primitive(TypeKind::Address);
constexpr const Type* kInt = primitive(TypeKind::Int);
constexpr const Type* kUInt64 = primitive(TypeKind::UInt64);
constexpr const Type* kString = primitive(TypeKind::String);
constexpr const Type* kType = primitive(TypeKind::Type);

class TypingChecker {
 public:
  TypingChecker(const Module& module, const Function& function, TypeList types, TypeRelations& relations)
      : module_(module),
        function_(function),
        types_(types),
        table_(relations.table()),
        relations_(relations) {}

  void run() {
    for (index_ = 0; index_ < function_.code.size(); ++index_) check();
  }

 private:
  void check();

  // What an instruction's operands are.

  const Instruction& instruction() const { return function_.code[index_]; }
  uint32_t number(Operand operand) const { return instruction().operands[operand]; }
  const Type* registerType(Register index) const { return types_[function_.registers[index]]; }

  std::span<const Register> list(Operand operand) const { return listAt(function_.lists, number(operand)); }
  const Type* global(Operand operand) const { return types_[module_.globals[number(operand)].type]; }
  const Type* constant(Operand operand) const { return types_[module_.constants[number(operand)].type]; }
  const Type* namedType(Operand operand) const { return types_[number(operand)]; }
  const Type* signature() const { return types_[function_.type]; }

  /// What a rule is about: a type, or an operand that stands for the type of its register.
  using Subject = std::variant<const Type*, Operand>;
  const Type* type(Subject subject) const {
    const Operand* operand = std::get_if<Operand>(&subject);
    return operand != nullptr ? registerType(number(*operand)) : *std::get_if<const Type*>(&subject);
  }

  // What a rule may demand of them. Each demand that gives a type gives the one that it checked.

  static void nothing() {}

  void demand(bool condition, std::string_view detail, Fault fault = Fault::OperandType) const {
    if (!condition) refuse(fault, function_, index_, detail);
  }

  const Type* expect(Subject actual, bool condition, std::string_view wanted) const {
    if (!condition) demand(false, "`" + displayName(type(actual)) + "` is not " + std::string(wanted));
    return type(actual);
  }

  void fit(Subject from, Subject to, Fault fault = Fault::OperandType) const {
    if (relations_.fits(type(from), type(to))) return;
    demand(false, "`" + displayName(type(from)) + "` does not fit `" + displayName(type(to)) + "`", fault);
  }
  void fitEach(Operand inputs, const Type* to) const {
    for (const Register input : list(inputs)) fit(registerType(input), to);
  }

  void below(Subject sub, const Type* super) const {
    if (!relations_.isBelow(value(sub), super))
      expect(sub, false, "a subtype of `" + displayName(super) + "`");
  }

  /// The result is written with no regard to how `a` holds it, so the two must also be counted alike.
  void yields(const Type* result) const {
    fit(result, A);
    expect(A, result->form == type(A)->form, "in the form of the result");
  }

  const Type* value(Subject actual) const {
    return expect(actual, !type(actual)->is(TypeKind::Cell), "a value");
  }
  const Type* boxed(Subject actual) const {
    return expect(actual, value(actual)->form == Form::Boxed, "boxed");
  }
  void nilable(Operand operand) const {
    if (!type(operand)->is(TypeKind::Optional)) boxed(operand);
  }
  void anyNumber(Operand operand) const {
    expect(operand, isConcreteNumber(type(operand)->kind), "a number");
  }

  const Type* ofKind(Operand operand, TypeKind kind, std::string_view wanted) const {
    return expect(operand, type(operand)->is(kind), wanted);
  }
  /// A guard or a cursor, which no Cadence type describes.
  void opaque(Operand operand) const { ofKind(operand, TypeKind::Any, "`Any`"); }
  const Type* payload(Operand operand) const {
    return ofKind(operand, TypeKind::Optional, "optional")->element;
  }
  const Type* content(Operand operand) const { return ofKind(operand, TypeKind::Cell, "a cell")->element; }
  const Type* referent(Operand operand) const {
    return ofKind(operand, TypeKind::Reference, "a reference")->element;
  }
  const Type* element(Operand operand) const {
    return expect(operand, type(operand)->isArray(), "an array")->element;
  }
  const Type* growable(Operand operand) const {
    return ofKind(operand, TypeKind::VariableArray, "a variable-sized array");
  }
  const Type* dictionary(Operand operand) const {
    return ofKind(operand, TypeKind::Dictionary, "a dictionary");
  }
  /// Gives the type of an entry's value, as an optional.
  const Type* entry(Operand owner, Operand key) const {
    fit(key, dictionary(owner)->key);
    return table_.optional(type(owner)->element);
  }

  const Type* composite(Subject actual, CompositeKind kind, std::string_view wanted) const {
    return expect(actual, type(actual)->isComposite(kind), wanted);
  }
  const Type* attachment(Subject actual) const {
    return composite(actual, CompositeKind::Attachment, "an attachment");
  }
  /// A composite, or a type through which one is seen.
  const Type* holder(Operand operand) const {
    const TypeKind kind = type(operand)->kind;
    const bool isAttachment =
        kind == TypeKind::AnyStructAttachment || kind == TypeKind::AnyResourceAttachment;
    const bool isNamed = kind >= TypeKind::Intersection && kind <= TypeKind::Interface;
    return expect(operand, isNamed || isAttachment, "a composite");
  }
  /// Built-in composites, such as accounts, are made and changed by native code alone, and so are enums.
  const Type* declared(Operand operand) const {
    const Type* actual = type(operand);
    const bool isDeclared = actual->is(TypeKind::Composite) && !actual->nominal->location.empty();
    return expect(actual, isDeclared && !actual->isComposite(CompositeKind::Enum), "a declared composite");
  }

  const Type* capture(Operand operand) const {
    demand(number(operand) < function_.captures.size(), "there is no such capture", Fault::Index);
    return types_[function_.captures[number(operand)]];
  }
  const Type* ownClosure() const {
    demand(function_.isClosure, "this is not a closure");
    return signature();
  }

  // Rules that are longer than a line.

  void numbers(std::initializer_list<Operand> inputs) const {
    const Type* width = primitive(instruction().width);
    yields(width);
    for (const Operand input : inputs) fit(type(input), width);
  }

  void checkComparison() const {
    const Type* left = value(A);
    const Type* right = value(B);
    const bool areBoxed = left->form == Form::Boxed && right->form == Form::Boxed;
    demand(left == right || areBoxed || left->is(TypeKind::Never) || right->is(TypeKind::Never),
           "the operands of a comparison are in different forms");
  }

  void checkOrdering() const {
    checkComparison();
    for (const Operand operand : {A, B})
      expect(operand, type(operand)->form == Form::Boxed || !type(operand)->is(TypeKind::Optional),
             "ordered");
  }

  void checkReason(Operand operand) const {
    demand(number(operand) <= static_cast<uint32_t>(FailReason::Unreachable), "unknown reason", Fault::Index);
  }

  void checkReceiver(Operand arguments) const {
    demand(!list(arguments).empty(), "a method has no receiver", Fault::Call);
    boxed(registerType(list(arguments).front()));
  }

  void checkCall(const Type* callee) const {
    demand(list(C).size() == callee->types.size(), "the number of arguments is wrong", Fault::Call);
    const auto* parameter = callee->types.data();
    for (const Register argument : list(C)) fit(registerType(argument), *parameter++, Fault::Call);
    fit(callee->element, A, Fault::Call);
  }

  void checkDirectCall() const {
    const Function& callee = module_.functions[number(B)];
    demand(!callee.isClosure, "a closure is called without its captures", Fault::Call);
    checkCall(types_[callee.type]);
  }

  void values(Operand operand) const {
    value(A);
    for (const Register input : list(operand)) value(registerType(input));
  }

  void checkNewClosure() const {
    const Function& target = module_.functions[number(B)];
    demand(!target.isMethod, "a method is used as a value", Fault::Call);
    demand(list(C).size() == target.captures.size(), "the number of captures is wrong", Fault::Call);
    const TypeIndex* next = target.captures.data();
    for (const Register input : list(C)) fit(registerType(input), types_[*next++], Fault::Call);
    yields(types_[target.type]);
  }

  void checkNew() const {
    if (!type(A)->isComposite(CompositeKind::Contract)) declared(A);  // `RLP` and `BLS` are values too.
  }

  void checkConstruct() const {
    const std::vector<Layout::Field>& fields = declared(A)->nominal->layout->fields;
    demand(list(B).size() == fields.size(), "the number of fields is wrong", Fault::Field);
    const Layout::Field* field = fields.data();
    for (const Register input : list(B)) fit(registerType(input), field++->type);
  }

  /// Null if the field is found only when the instruction runs.
  const Type* fieldType(Operand owner, Operand name) const {
    if (!holder(owner)->is(TypeKind::Composite)) return nullptr;
    const Layout* layout = type(owner)->nominal->layout;
    const std::string& wanted = module_.names[number(name)];
    const Layout::Field* field = layout != nullptr ? layout->find(wanted) : nullptr;
    if (field == nullptr) {
      refuse(Fault::Field, function_, index_,
             "`" + displayName(type(owner)) + "` has no field `" + wanted + "`");
    }
    return field->type;
  }

  void checkGetField() const {
    value(A);
    if (const Type* field = fieldType(B, C)) fit(field, A);
  }

  void checkSetField() const {
    value(C);
    if (const Type* field = fieldType(A, B)) {
      declared(A);
      fit(C, field);
    }
  }

  /// Entitlements are the checker's concern: they do not change how a value is held.
  void checkBorrow() const {
    if (type(B) != kInt) boxed(B);
    if (!relations_.isBelow(type(B), referent(A)))
      below(relations_.withoutEntitlements(type(B)), relations_.withoutEntitlements(referent(A)));
  }

  const Module& module_;
  const Function& function_;
  TypeList types_;
  TypeTable& table_;
  TypeRelations& relations_;
  size_t index_ = 0;
};

void TypingChecker::check() {
  switch (instruction().opcode) {
#define CVM_OPCODE(name, operands, widths, effects, meaning, rule, selector) \
  case Opcode::name:                                                         \
    return static_cast<void> rule;
#include "vm/bytecode/opcodes.inc"
#undef CVM_OPCODE
  }
}

}  // namespace

void checkTyping(const Module& module, const Function& function, TypeList types, TypeRelations& relations) {
  TypingChecker(module, function, types, relations).run();
}

}  // namespace cvm
