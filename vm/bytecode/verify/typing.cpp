// The type rule of each opcode. A register has one declared type, so each instruction is checked alone.
//
// The switch in `check` has no default, and a missing case is an error: an opcode without a rule does not
// build.
#include "runtime/number/traits.h"
#include "vm/bytecode/verify/passes.h"

#pragma GCC diagnostic error "-Wswitch"

namespace cvm {
namespace {

/// The operands, as opcodes.inc names them.
enum Operand : uint8_t { A, B, C, D };

constexpr const Type* kBool = primitive(TypeKind::Bool);
constexpr const Type* kInt = primitive(TypeKind::Int);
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
  const Type* type(Operand operand) const { return registerType(number(operand)); }
  std::span<const Register> list(Operand operand) const { return listAt(function_.lists, number(operand)); }
  const Type* global(Operand operand) const { return types_[module_.globals[number(operand)].type]; }

  // What a rule may demand of them. Each demand that gives a type gives the one that it checked.

  void demand(bool condition, std::string_view detail, Fault fault = Fault::OperandType) const {
    if (!condition) refuse(fault, function_, index_, detail);
  }

  const Type* expect(const Type* actual, bool condition, std::string_view wanted) const {
    if (!condition) demand(false, "`" + displayName(actual) + "` is not " + std::string(wanted));
    return actual;
  }

  void fit(const Type* from, const Type* to, Fault fault = Fault::OperandType) const {
    if (!relations_.fits(from, to))
      demand(false, "`" + displayName(from) + "` does not fit `" + displayName(to) + "`", fault);
  }

  void below(const Type* sub, const Type* super) const {
    if (!relations_.isBelow(value(sub), super))
      expect(sub, false, "a subtype of `" + displayName(super) + "`");
  }

  /// The result is written with no regard to how `a` holds it, so the two must also be counted alike.
  void yields(const Type* result) const {
    fit(result, type(A));
    expect(type(A), result->form == type(A)->form, "in the form of the result");
  }

  const Type* value(const Type* actual) const {
    return expect(actual, !actual->is(TypeKind::Cell), "a value");
  }
  const Type* boxed(const Type* actual) const {
    return expect(value(actual), actual->form == Form::Boxed, "boxed");
  }

  const Type* ofKind(Operand operand, TypeKind kind, std::string_view wanted) const {
    return expect(type(operand), type(operand)->is(kind), wanted);
  }
  const Type* payload(Operand operand) const {
    return ofKind(operand, TypeKind::Optional, "optional")->element;
  }
  const Type* content(Operand operand) const { return ofKind(operand, TypeKind::Cell, "a cell")->element; }
  const Type* referent(Operand operand) const {
    return ofKind(operand, TypeKind::Reference, "a reference")->element;
  }
  const Type* element(Operand operand) const {
    return expect(type(operand), type(operand)->isArray(), "an array")->element;
  }
  const Type* dictionary(Operand operand) const {
    return ofKind(operand, TypeKind::Dictionary, "a dictionary");
  }

  const Type* composite(const Type* actual, CompositeKind kind, std::string_view wanted) const {
    return expect(actual, actual->isComposite(kind), wanted);
  }
  const Type* attachment(const Type* actual) const {
    return composite(actual, CompositeKind::Attachment, "an attachment");
  }
  /// A composite, or a type through which one is seen.
  const Type* holder(Operand operand) const {
    const TypeKind kind = type(operand)->kind;
    const bool isAttachment =
        kind == TypeKind::AnyStructAttachment || kind == TypeKind::AnyResourceAttachment;
    const bool isNamed = kind >= TypeKind::Intersection && kind <= TypeKind::Interface;
    return expect(type(operand), isNamed || isAttachment, "a composite");
  }
  /// Built-in composites, such as accounts, are made and changed by native code alone.
  void declared(const Type* actual) const {
    expect(actual, actual->is(TypeKind::Composite) && !actual->nominal->location.empty(),
           "a declared composite");
  }

  // Rules that are longer than a line.

  void checkNumbers(std::initializer_list<Operand> inputs) const {
    const Type* width = primitive(instruction().width);
    yields(width);
    for (const Operand input : inputs) fit(type(input), width);
  }

  void checkComparison() const {
    const Type* left = value(type(A));
    const Type* right = value(type(B));
    const bool areBoxed = left->form == Form::Boxed && right->form == Form::Boxed;
    demand(left == right || areBoxed || left->is(TypeKind::Never) || right->is(TypeKind::Never),
           "the operands of a comparison are in different forms");
  }

  void checkCall(const Type* signature) const {
    demand(list(C).size() == signature->types.size(), "the number of arguments is wrong", Fault::Call);
    const auto* parameter = signature->types.data();
    for (const Register argument : list(C)) fit(registerType(argument), *parameter++, Fault::Call);
    fit(signature->element, type(A), Fault::Call);
  }

  void checkDirectCall() const {
    const Function& callee = module_.functions[number(B)];
    demand(!callee.isClosure, "a closure is called without its captures", Fault::Call);
    checkCall(types_[callee.type]);
  }

  void checkValues(Operand operand) const {
    value(type(A));
    for (const Register input : list(operand)) value(registerType(input));
  }

  void checkNewClosure() const {
    const Function& target = module_.functions[number(B)];
    demand(list(C).size() == target.captures.size(), "the number of captures is wrong", Fault::Call);
    const TypeIndex* capture = target.captures.data();
    for (const Register input : list(C)) fit(registerType(input), types_[*capture++], Fault::Call);
    yields(types_[target.type]);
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
    value(type(A));
    if (const Type* field = fieldType(B, C)) fit(field, type(A));
  }

  void checkSetField() const {
    value(type(C));
    if (const Type* field = fieldType(A, B)) {
      declared(type(A));
      fit(type(C), field);
    }
  }

  /// Entitlements are the checker's concern: they do not change how a value is held.
  void checkBorrow() const {
    if (type(B) != kInt) boxed(type(B));
    if (!relations_.isBelow(type(B), referent(A)))
      below(relations_.withoutEntitlements(type(B)), relations_.withoutEntitlements(referent(A)));
  }

  /// Gives the type of an entry's value, as an optional.
  const Type* checkKey(Operand owner, Operand key) const {
    const Type* wanted = dictionary(owner)->key;
    fit(type(key), wanted->form == Form::Boxed || wanted == kInt ? wanted : table_.optional(wanted));
    return table_.optional(type(owner)->element);
  }

  const Module& module_;
  const Function& function_;
  TypeList types_;
  TypeTable& table_;
  TypeRelations& relations_;
  size_t index_ = 0;
};

// One line for each rule reads best as a table.
// clang-format off
void TypingChecker::check() {
  switch (instruction().opcode) {
    case Opcode::Constant: fit(types_[module_.constants[number(B)].type], type(A)); break;
    case Opcode::Move: fit(type(B), type(A)); break;
    case Opcode::Transfer:
    case Opcode::Clone: fit(boxed(type(B)), type(A)); break;
    case Opcode::Convert: below(type(B), value(type(A))); break;
    case Opcode::Unique: boxed(type(A)); break;
    case Opcode::Hold:
    case Opcode::Jump: break;

    case Opcode::Add:
    case Opcode::Subtract:
    case Opcode::Multiply:
    case Opcode::Divide:
    case Opcode::Remainder:
    case Opcode::SaturatingAdd:
    case Opcode::SaturatingSubtract:
    case Opcode::SaturatingMultiply:
    case Opcode::SaturatingDivide:
    case Opcode::BitAnd:
    case Opcode::BitOr:
    case Opcode::BitXor:
    case Opcode::ShiftLeft:
    case Opcode::ShiftRight:
      demand(hasOperation(instruction().width, arithmeticOf(instruction().opcode)), "the width has no such operation");
      checkNumbers({B, C});
      break;
    case Opcode::Negate: demand(isSignedNumber(instruction().width), "the width has no sign"); checkNumbers({B}); break;
    case Opcode::ConvertNumber: expect(type(B), isConcreteNumber(type(B)->kind), "a number"); checkNumbers({}); break;

    case Opcode::JumpIf:
    case Opcode::JumpIfNot: fit(type(A), kBool); break;
    case Opcode::JumpIfNil:
    case Opcode::JumpIfNotNil: boxed(type(A)); break;
    case Opcode::JumpIfEqual:
    case Opcode::JumpIfNotEqual:
    case Opcode::JumpIfLess:
    case Opcode::JumpIfAtMost: checkComparison(); break;
    case Opcode::Return: fit(type(A), types_[function_.type]->element); break;
    case Opcode::Fail:
      demand(number(A) <= static_cast<uint32_t>(FailReason::Unreachable), "unknown reason", Fault::Index);
      fit(type(B), kString);
      break;

    case Opcode::Unwrap: yields(payload(B)); break;
    case Opcode::TryCast: payload(A); value(type(B)); break;
    case Opcode::ForceCast: value(type(A)); value(type(B)); break;
    case Opcode::GetType: yields(kType); value(type(B)); break;
    case Opcode::IsInstance: yields(kBool); value(type(B)); fit(type(C), kType); break;

    case Opcode::Call: checkDirectCall(); break;
    case Opcode::CallMethod:
      demand(!list(C).empty(), "a method has no receiver", Fault::Call);
      boxed(registerType(list(C).front()));
      checkValues(C);
      break;
    case Opcode::CallValue: checkCall(ofKind(B, TypeKind::Function, "a function")); break;
    case Opcode::CallBuiltin: checkValues(C); break;

    case Opcode::NewClosure: checkNewClosure(); break;
    case Opcode::GetCapture:
      demand(number(B) < function_.captures.size(), "there is no such capture", Fault::Index);
      yields(types_[function_.captures[number(B)]]);
      break;
    case Opcode::GetClosure: demand(function_.isClosure, "this is not a closure"); yields(types_[function_.type]); break;
    case Opcode::NewCell: fit(type(B), content(A)); break;
    case Opcode::GetCell: yields(content(B)); break;
    case Opcode::GetCellUnique: yields(boxed(content(B))); break;
    case Opcode::SetCell: fit(type(B), content(A)); break;
    case Opcode::GetGlobal: yields(global(B)); break;
    case Opcode::GetGlobalUnique: yields(boxed(global(B))); break;
    case Opcode::SetGlobal: fit(type(B), global(A)); break;
    case Opcode::GetContract: composite(referent(A), CompositeKind::Contract, "a contract"); break;

    case Opcode::New:
      // `RLP` and `BLS` are values too, and hold nothing.
      if (!type(A)->isComposite(CompositeKind::Contract)) declared(type(A));
      break;
    case Opcode::EnumCase: composite(payload(A), CompositeKind::Enum, "an enum"); fit(type(B), kInt); break;
    case Opcode::GetField: checkGetField(); break;
    case Opcode::GetFieldUnique: boxed(type(A)); checkGetField(); break;
    case Opcode::SetField: checkSetField(); break;
    case Opcode::RequireVacant: fieldType(A, B); break;
    case Opcode::Destroy: boxed(type(A)); break;
    case Opcode::Emit: composite(type(A), CompositeKind::Event, "an event"); break;
    case Opcode::Attach: holder(B); fit(type(B), type(A)); attachment(type(C)); break;
    case Opcode::GetAttachment: attachment(payload(A)); holder(B); break;
    case Opcode::Detach: holder(A); attachment(types_[number(B)]); break;

    case Opcode::Borrow: checkBorrow(); break;
    case Opcode::BorrowInner:
    case Opcode::BorrowMember: checkBorrow(); referent(C); break;
    case Opcode::Dereference: fit(referent(B), type(A)); break;
    case Opcode::GetBase: referent(A); attachment(referent(B)); break;
    case Opcode::BeginIteration: ofKind(A, TypeKind::Any, "`Any`"); referent(B); break;
    case Opcode::GuardIteration: ofKind(A, TypeKind::Any, "`Any`"); boxed(type(B)); break;

    case Opcode::NewArray: element(A); for (const Register input : list(B)) fit(registerType(input), element(A)); break;
    case Opcode::NewArrayLike: fit(ofKind(B, TypeKind::VariableArray, "a variable-sized array"), type(A)); break;
    case Opcode::ArrayLength: yields(kInt); element(B); break;
    case Opcode::GetElement: fit(element(B), type(A)); fit(type(C), kInt); break;
    case Opcode::GetElementUnique: fit(boxed(element(B)), type(A)); fit(type(C), kInt); break;
    case Opcode::SetElement: fit(type(B), kInt); fit(type(C), element(A)); break;
    case Opcode::Append: fit(type(B), element(A)); break;
    case Opcode::RemoveLast: fit(element(B), type(A)); break;

    case Opcode::NewDictionary: below(dictionary(A)->key, primitive(TypeKind::HashableStruct)); break;
    case Opcode::DictionaryLength: yields(kInt); dictionary(B); break;
    case Opcode::GetEntry:
    case Opcode::GetEntryUnique:
    case Opcode::RemoveEntry: yields(checkKey(B, C)); break;
    case Opcode::HasEntry: yields(kBool); checkKey(B, C); break;
    case Opcode::SetEntry: fit(type(C), checkKey(A, B)); break;
    case Opcode::InsertEntry: yields(checkKey(B, C)); fit(type(D), checkKey(B, C)); break;

    case Opcode::StringLength: yields(kInt); fit(type(B), kString); break;
    case Opcode::GetCharacter: yields(primitive(TypeKind::Character)); fit(type(B), kString); fit(type(C), kInt); break;
    case Opcode::Concatenate: yields(kString); fit(type(B), kString); fit(type(C), kString); break;
    case Opcode::Interpolate: yields(kString); checkValues(B); break;

    case Opcode::CountStatement: break;
  }
}
// clang-format on

}  // namespace

void checkTyping(const Module& module, const Function& function, TypeList types, TypeRelations& relations) {
  TypingChecker(module, function, types, relations).run();
}

}  // namespace cvm
