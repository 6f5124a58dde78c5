// Turns one function of the typed AST into IR. Its methods are defined in the files that head each group.
//
// An expression that names an existing container gives an alias of it, and only a transfer copies. What the
// user of that alias is going to do is the `Intent`, which decides how the path to the container is walked.
#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "compiler/lower/callback.h"
#include "compiler/lower/program_lowering.h"

namespace cvm {

class FunctionLowering {
 public:
  /// `source` is the program in which the code is written; `self` the composite that it is compiled into.
  FunctionLowering(ProgramLowering& program, uint32_t index, const CheckedProgram& source,
                   const CompositeInfo* self = nullptr, FunctionLowering* enclosing = nullptr);

  // functions.cpp
  void lowerFunction(const FunctionNode& function);
  void lowerMethod(const Implementation& method);
  void lowerDestroyEvents();
  void lowerGlobalInitializer(const VariableDecl& declaration);
  void lowerTransaction(const TransactionDecl& transaction);
  void lowerInteractive();

 private:
  using Label = ir::Label;
  using Registers = std::vector<Register>;
  using Expressions = std::span<const Expr* const>;
  static constexpr Register kNone = ir::kNoRegister;
  static constexpr const Type* kBool = primitive(TypeKind::Bool);
  static constexpr const Type* kInt = primitive(TypeKind::Int);
  static constexpr const Type* kString = primitive(TypeKind::String);

  enum class Intent : uint8_t {
    Read,
    Write,   // Each container on the path is made unique. Nothing may run before the write.
    Anchor,  // They are anchored too, so the container keeps its identity whatever runs.
  };

  /// The result of an expression.
  struct Place {
    Register value = kNone;
    Register anchor = kNone;  // A reference to the value, if one is at hand.
    Register parent = kNone;  // With Intent::Anchor, a reference to the container that holds the value.
    bool isFresh = false;     // Nothing else names it, so a transfer need do nothing.
    bool isSelf = false;      // It may be `self`, which is written in place and so must never be shared.
  };

  struct Variable {
    enum class Home : uint8_t {
      Value,
      Cell,
      Self,
      Referent,       // The variable is a reference, made on demand, to the value in the register.
      SelfReference,  // The register holds a reference to `self`.
    };
    Home home;
    Register location;
  };

  /// Somewhere that can be assigned to, with its operands evaluated.
  struct Target {
    const Expr* expr;
    Place container;
    Register key = kNone;
  };

  /// What a call runs, apart from its receiver.
  struct Callee {
    const Symbol* symbol = nullptr;
    const MemberExpr* member = nullptr;
    const Type* signature = nullptr;
    std::span<const Type* const> typeArguments;
  };

  /// The course of a loop over a range, in `Int`s: it ends on reaching `stop`.
  struct Stride {
    Register start;
    Register step;
    Register stop;
  };

  struct Exit {
    Label onBreak;
    Label onContinue;
  };

  // emitting.cpp
  const Type* typeOf(Register value) const { return code_.registers[value]; }
  Register temporary(const Type* type) { return code_.addRegister(type); }
  Label newLabel() { return code_.addLabel(); }
  void bind(Label label);
  void at(SourceRange range) { offset_ = range.begin; }
  void emit(Opcode opcode, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0, uint32_t d = 0);
  Register produce(Opcode opcode, const Type* type, uint32_t b = 0, uint32_t c = 0, uint32_t d = 0);
  Register arithmetic(Opcode opcode, const Type* type, Register left, Register right = 0);
  Register constant(const Type* type, uint64_t bits, std::string_view bytes = {});
  Register integer(int64_t value);
  Register text(std::string_view normalized);
  Register nil(const Type* type);
  Register voidValue() { return constant(primitive(TypeKind::Void), 0); }
  void fail(FailReason reason, Register message);
  /// Stands for a value in code that cannot be reached.
  Register unreachable(const Type* type);
  Register convert(Register value, const Type* type);
  Register convertNumber(Register value, const Type* type);
  void convertInto(Register destination, Register value);
  Register transfer(const Place& place);
  /// Applies `present` inside the optional levels of `value`; nil stays nil.
  Register mapOptional(Register value, const Type* resultType, Callback<Register(Register)> present);

  // variables.cpp
  void declare(const Symbol& symbol, Register value);
  Variable lookUp(const Symbol& symbol);
  Variable capture(const Symbol& symbol);
  Place variable(const IdentifierExpr& name, Intent intent);
  Place localVariable(const Symbol& symbol, Intent intent);
  Place contract(const Type* type);
  void assignVariable(const Symbol& symbol, Register value);
  Register closure(const FunctionNode& function, const Symbol* name);
  Register functionValue(const Symbol& symbol, const Type* type);
  Register boundMethod(const MemberExpr& member, const Place& receiver);
  Register thunk(const Callee& callee, const Place& receiver);

  // functions.cpp
  void bindSelf(const FunctionNode& function);
  void bindParameters(const FunctionNode& function, Register first, const FunctionNode* sameAs);
  void lowerBody(std::span<const FunctionNode* const> inherited, const FunctionNode* function);
  void lowerStatementsOrNative(const FunctionNode& function);
  void enterConditions(const FunctionNode& function);
  void leaveConditions(const FunctionNode& function, Register result);
  void checkConditions(std::span<const ConditionNode> conditions, FailReason reason);
  void returnValue(Register value);
  void fallOffEnd();

  // statements.cpp
  void statements(std::span<Stmt* const> list);
  void statement(const Stmt& stmt);
  void beginStatement(SourceRange range);
  Register initialValue(const VariableDecl& declaration, const Type* type);
  void test(const TestNode& node, Label otherwise);
  void ifStatement(const IfStmt& stmt);
  void guardStatement(const GuardStmt& stmt);
  void switchStatement(const SwitchStmt& stmt);
  void returnStatement(const ReturnStmt& stmt);
  void removeStatement(const RemoveStmt& stmt);

  // loops.cpp
  void whileLoop(const WhileStmt& stmt);
  void forLoop(const ForStmt& stmt);
  void rangeLoop(const ForStmt& stmt);
  Stride strideOf(Register range);
  Stride strideOf(const CallExpr& construction);
  void loopBody(const BlockNode& body, Label onBreak);
  Label enterLoop();
  /// Calls `body` with each index below `count`, and a label that leaves the loop.
  void countedLoop(Register count, Callback<void(Register, Label)> body);
  /// The container that a loop reads. `guard` must be held for as long as the loop runs.
  Place iterated(const Expr& sequence, const Footprint& body, Register& guard);
  void holdIterationGuards();
  Register elementAs(const Place& array, Register index, const Type* type);
  Register keysOf(Register dictionary);
  Register iteratingCall(const Callee& callee, const Place& receiver, Register function);
  Register forEachKey(Register dictionary, Register function);

  // assignment.cpp
  Target target(const Expr& expr, Expressions later, Callback<void()> evaluateLater);
  Target heldTarget(const Expr& expr);
  Place load(const Target& target);
  void store(const Target& target, Register value);
  void requireEmpty(const Target& target);
  void assignment(const AssignStmt& stmt);
  void appendingAssignment(const AssignStmt& stmt);
  void swap(const SwapStmt& stmt);
  Register secondTransfer(const VariableDecl& declaration, const Type* type);

  // expressions.cpp
  Place evaluate(const Expr& expr, Intent intent);
  Place compute(const Expr& expr);
  Register read(const Expr& expr) { return evaluate(expr, Intent::Read).value; }
  Register readAs(const Expr& expr, const Type* type) { return convert(read(expr), type); }
  Register transferred(const Expr& expr, const Type* type);
  Register unary(const UnaryExpr& expr);
  Register binary(const BinaryExpr& expr);
  Register attach(const AttachExpr& expr);
  Place force(const ForceExpr& expr, Intent intent);
  Register forceNil(const ForceExpr& expr);
  Place cast(const CastExpr& expr, Intent intent);
  Place choose(const Type* type, Intent intent, Callback<Place(Label)> first, Callback<Place()> second);
  /// The payload of an optional; jumps to `onNil` if there is none.
  Place unwrapped(const Expr& expr, Intent intent, Label onNil);
  Place unwrap(Place optional, Label onNil);

  // literals.cpp
  Register literal(const Expr& expr);
  Register number(const Expr& expr);
  Register stringTemplate(const TemplateExpr& expr);
  Register arrayLiteral(const ArrayExpr& expr);
  Register dictionaryLiteral(const DictionaryExpr& expr);

  // branches.cpp
  /// Jumps to `target` if the Bool `condition` is `when`, and otherwise goes on.
  void branch(const Expr& condition, bool when, Label target);
  void compare(const BinaryExpr& expr, bool when, Label target);
  void branchOnEqual(Register left, Register right, const Type* type, bool when, Label target);
  Register truthOf(const Expr& condition);

  // places.cpp
  /// The value that `expr` is or refers to. With `onNil`, it is first unwrapped.
  Place object(const Expr& expr, Intent intent, std::optional<Label> onNil = {});
  /// As `object`, for an operation that also has the operands `later`, which `evaluateLater` evaluates.
  Place objectBefore(const Expr& expr, Intent intent, Expressions later, Callback<void()> evaluateLater,
                     std::optional<Label> onNil = {});
  Place throughReference(Register reference);
  Register anchorOf(Place& place);
  Register borrow(const Place& place, const Type* type, bool isImplicit = false);
  Register takenThroughReference(Register value);
  void hold(const Place& place);
  Place member(const MemberExpr& expr, Intent intent, std::optional<Label> onNil);
  Place field(const MemberExpr& expr, Intent intent, std::optional<Label> onNil);
  Place element(const IndexExpr& expr, Intent intent);
  Place index(const IndexExpr& expr, Intent intent);
  Place attachmentOf(Place base, const Type* attachment);
  Register key(const IndexExpr& expr, bool isKept);
  Register asKey(Register key, const Type* dictionary);

  // calls.cpp
  Place call(const CallExpr& expr, std::optional<Label> onNil);
  Register methodCall(const CallExpr& expr, const MemberExpr& member, std::optional<Label> onNil);
  Register genericCall(const CallExpr& expr, const Expr& origin, Register function, Registers arguments);
  Intent receiverIntent(const MemberExpr& member, const Type* resultType);
  Registers arguments(const CallExpr& expr, const Builtin* builtin);
  Register invoke(const Callee& callee, const Place& receiver, Registers arguments);
  Register callFunction(uint32_t index, Registers arguments);
  Register callValue(Register function, Registers arguments);
  Register construct(const CompositeInfo& composite, Registers arguments);
  void initialize(const CompositeInfo& composite, Register object, Registers arguments);
  Register afterCall(Register result);

  // builtins.cpp
  Register builtinCall(const Builtin& builtin, const Callee& callee, const Place& receiver,
                       Registers arguments);
  std::optional<Register> globalInstruction(std::string_view name, const Callee& callee,
                                            const Registers& arguments);
  std::optional<Register> memberInstruction(const Builtin& builtin, const Callee& callee,
                                            const Place& receiver, const Registers& arguments);
  std::optional<Register> dictionaryInstruction(std::string_view name, Register dictionary,
                                                const Registers& arguments);
  Register builtinField(const MemberExpr& expr, Register receiver);
  Register native(std::string_view owner, std::string_view name, const Type* result,
                  const Registers& arguments, const Type* ownerType = nullptr,
                  std::span<const Type* const> typeArguments = {});

  Footprint footprintOf(Expressions expressions) {
    return program_.footprints().ofExpressions(expressions, self_);
  }

  ProgramLowering& program_;
  TypeTable& types_;
  ir::Pools& pools_;
  ir::Function& code_;
  const CompositeInfo* self_;
  FunctionLowering* enclosing_;
  const Symbol* ownName_ = nullptr;  // Of a local function, by which it calls itself.

  const CheckedProgram* source_;
  uint32_t offset_ = 0;
  const CheckedProgram* positionSource_ = nullptr;  // What `position_` was made from.
  uint32_t positionOffset_ = 0;
  uint32_t position_ = 0;

  std::unordered_map<const Symbol*, Variable> variables_;
  struct Capture {
    uint32_t index;
    Variable::Home home;
  };
  std::unordered_map<const Symbol*, Capture> captures_;
  Registers capturedRegisters_;  // In the enclosing function.
  std::unordered_map<const CallExpr*, Register> befores_;
  std::unordered_set<const Member*> movedFields_;
  std::vector<Exit> exits_;
  Registers iterationGuards_;  // Of the enclosing loops. Each forbids mutation for as long as it is needed.
  std::optional<Label> epilogue_;  // Where `return` goes if something must run after it.
  Register result_ = kNone;
  Register selfAnchor_ = kNone;
};

}  // namespace cvm
