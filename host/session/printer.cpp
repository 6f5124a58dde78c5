// Written as bytecode because no source text may name the type `Any`.
#include "host/session/printer.h"

#include "vm/bytecode/module.h"

namespace cvm {

std::shared_ptr<const Module> printerModule() {
  enum : TypeIndex { kAny, kUnit, kPrinter, kGivesPrinter, kGivesAny };
  constexpr uint32_t kNothing = 1;  // Among the functions.
  const auto op = [](Opcode opcode, uint32_t a, uint32_t b = 0) {
    return Instruction{.opcode = opcode, .operands = {a, b}};
  };
  const auto giving = [&](std::string_view name, TypeIndex type, TypeIndex result, Opcode opcode) {
    return Function{.name = std::string(name),
                    .type = type,
                    .registers = {result},
                    .code = {op(opcode, 0, 0), op(Opcode::Return, 0)},
                    .lists = {0}};
  };
  const Function print{
      .name = "print",
      .type = kPrinter,
      .registers = {kAny, kUnit},
      .code = {op(Opcode::SetGlobal, 0, 0), op(Opcode::CallBuiltin, 1, 0), op(Opcode::Return, 1)},
      .lists = {1, 0}};
  return std::make_shared<const Module>(
      Module{.location = "$printer",
             .sources = {{}},
             .types = {{.kind = TypeKind::Any},
                       {.kind = TypeKind::Void},
                       {.kind = TypeKind::Function, .parts = {kUnit, kAny}},
                       {.kind = TypeKind::Function, .parts = {kPrinter}},
                       {.kind = TypeKind::Function, .parts = {kAny}}},
             .constants = {{.type = kUnit}},
             .builtins = {{.name = "log"}},
             .globals = {{.name = "last", .type = kAny, .initializer = kNothing}},
             .functions = {print, giving("nothing", kGivesAny, kAny, Opcode::Constant),
                           giving(kMakePrinterName, kGivesPrinter, kPrinter, Opcode::NewClosure),
                           giving(kLastPrintedName, kGivesAny, kAny, Opcode::GetGlobal)},
             .positions = {{}}});
}

}  // namespace cvm
