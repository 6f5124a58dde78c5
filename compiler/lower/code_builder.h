// Adds instructions to one IR function, at a position in the source. It knows types and forms, and no syntax.
#pragma once

#include "compiler/lower/place.h"
#include "compiler/lower/program_lowering.h"

namespace cvm::lowering {

class CodeBuilder {
 public:
  CodeBuilder(ProgramLowering& program, uint32_t index, const CheckedProgram& source);

  ir::Function& function() { return code_; }

  // Where the next instructions come from. Inherited conditions are written in another program.
  const CheckedProgram& source() const { return *source_; }
  void setSource(const CheckedProgram& source) { source_ = &source; }
  uint32_t offset() const { return offset_; }
  void at(uint32_t offset) { offset_ = offset; }
  void at(SourceRange range) { offset_ = range.begin; }

  // Registers and labels.
  const Type* typeOf(Register value) const { return code_.registers[value]; }
  Register temporary(const Type* type) { return code_.addRegister(type); }
  uint32_t list(std::span<const Register> members) { return code_.addList(members); }
  Label newLabel() { return code_.addLabel(); }
  void bind(Label label);
  /// Starts a loop here, and gives the label of its top.
  Label enterLoop();

  // Instructions. Those that give a register write a new one.
  void emit(Opcode opcode, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0, uint32_t d = 0);
  Register produce(Opcode opcode, const Type* type, uint32_t b = 0, uint32_t c = 0, uint32_t d = 0);
  Register arithmetic(Opcode opcode, const Type* type, Register left, Register right = 0);
  Register native(std::string_view owner, std::string_view name, const Type* result,
                  const Registers& arguments, const Type* ownerType = nullptr,
                  std::span<const Type* const> typeArguments = {});

  Register constant(const Type* type, uint64_t bits, std::string_view bytes = {});
  Register integer(int64_t value);
  Register text(std::string_view normalized);
  Register nil(const Type* type);
  Register voidValue() { return constant(primitive(TypeKind::Void), 0); }

  Register convert(Register value, const Type* type);
  Register convertNumber(Register value, const Type* type);
  void convertInto(Register destination, Register value);
  /// A copy of a struct, or a resource that has been moved.
  Register transfer(const Place& place);

  // Each adds nothing unless the options ask for it.
  void pause(PauseKind kind);
  /// `decision` is a key of syntax/decisions.h.
  void countBranch(uint32_t decision, uint32_t arm);

  // Leaving the function.
  void fail(FailReason reason, Register message);
  /// Stands for a value in code that cannot be reached.
  Register unreachable(const Type* type);
  /// Ends the block after an instruction that cannot have a result.
  Register afterCall(Register result);

  /// The guard of a loop forbids changes for as long as it is needed, so each path out of the loop must need
  /// it.
  void beginGuard(Register guard) { iterationGuards_.push_back(guard); }
  void endGuard() {
    emit(Opcode::Hold, iterationGuards_.back());
    iterationGuards_.pop_back();
  }
  /// For a path that leaves the function from inside its loops.
  void holdIterationGuards();

 private:
  ProgramLowering& program_;
  TypeTable& types_;
  ir::Pools& pools_;
  ir::Function& code_;
  Registers iterationGuards_;

  const CheckedProgram* source_;
  uint32_t offset_ = 0;
  const CheckedProgram* positionSource_ = nullptr;  // What `position_` was made from.
  uint32_t positionOffset_ = 0;
  uint32_t position_ = 0;
};

}  // namespace cvm::lowering
