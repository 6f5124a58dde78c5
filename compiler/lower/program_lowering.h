// Turns a checked program into IR functions, and fills in its module's declarations.
//
// Interfaces get no code of their own: default functions and inherited conditions are compiled into each
// composite that takes them, where the type of `self` is known.
#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"
#include "compiler/lower/footprint.h"
#include "compiler/lower/generate_options.h"
#include "runtime/type_table.h"

namespace cvm {

/// The `Module::location` of a program's module.
std::string moduleLocation(const CheckedProgram& program);

class ProgramLowering {
 public:
  ProgramLowering(const CheckedProgram& program, TypeTable& types, const GenerateOptions& options,
                  Module& module, ir::Pools& pools);

  /// Gives the functions, by their index in the module.
  std::deque<ir::Function> run();

  TypeTable& types() { return types_; }
  ir::Pools& pools() { return pools_; }
  FootprintAnalysis& footprints() { return footprints_; }
  bool optimizes() const { return options_.optimize; }
  bool countsStatements() const { return options_.countsStatements; }
  bool countsBranches() const { return options_.countsBranches; }
  bool isDebugged() const { return options_.isDebugged; }

  // Each gives an index in the module, adding an import if another program has the definition.
  uint32_t functionIndex(const Symbol& function);
  uint32_t methodIndex(const CompositeInfo& composite, const Implementation& method);
  uint32_t globalIndex(const Symbol& global);
  uint32_t sourceIndex(const CheckedProgram& program);

  uint32_t addFunction(std::string name, const Type* type);
  ir::Function& function(uint32_t index) { return functions_[index]; }

  /// The literal that a constant global of this program is declared with, or null.
  const Expr* literalOf(const Symbol& global) const;

  static bool hasInitializer(const CompositeInfo& composite);

 private:
  void declareGlobals();
  void lowerDeclaration(const Stmt& declaration);
  void defineTypes();
  TypeDefinition describe(const Type* type);
  void defineComposite(const CompositeInfo& composite);
  void lowerMethods(const CompositeInfo& composite, TypeDefinition& definition);
  void lowerTransaction(const TransactionDecl& transaction);

  const CheckedProgram& program_;
  TypeTable& types_;
  GenerateOptions options_;
  Module& module_;
  ir::Pools& pools_;
  FootprintAnalysis footprints_;
  std::deque<ir::Function> functions_;
  std::unordered_map<const void*, uint32_t> indices_;  // Of functions, globals and sources, by declaration.
  std::unordered_map<const Symbol*, const Expr*> literals_;
};

}  // namespace cvm
