// The verifier and the .cbc format, on modules that are written by hand.
#include <random>

#include "tests/unit/catch.h"
#include "tests/unit/generated_text.h"
#include "vm/bytecode/bundle.h"
#include "vm/bytecode/disassembler.h"
#include "vm/bytecode/opcode_numbers.h"
#include "vm/bytecode/packing.h"
#include "vm/bytecode/verifier.h"

namespace cvm {
namespace {

using enum Opcode;

// The types of `sample`, and the registers of its `main`, which has one of each.
enum : uint32_t { kBool, kInt, kByte, kText, kAnyStruct, kBytes, kPoint, kCell, kMain };

Instruction op(Opcode opcode, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0) {
  return {.opcode = opcode, .operands = {a, b, c}};
}

Instruction sized(Instruction instruction, TypeKind width) {
  instruction.width = width;
  return instruction;
}

/// `fun main(_: Bool, _: Int): Int` with this code, and `struct Point { let x: Int }`.
Module sample(std::vector<Instruction> code = {op(Return, kInt)}) {
  return {.location = "S.sample",
          .sources = {{"sample.cdc", "the line"}},
          .names = {"x", "y"},
          .types = {{TypeKind::Bool},
                    {TypeKind::Int},
                    {TypeKind::UInt8},
                    {TypeKind::String},
                    {TypeKind::AnyStruct},
                    {.kind = TypeKind::VariableArray, .parts = {kByte}},
                    {.kind = TypeKind::Composite, .location = "S.sample", .qualifiedName = "Point"},
                    {.kind = TypeKind::Cell, .parts = {kInt}},
                    {.kind = TypeKind::Function, .parts = {kInt, kBool, kInt}}},
          .definitions = {{.type = kPoint, .fields = {{"x", kInt}}}},
          .constants = {{.type = kByte, .bits = 255}, {.type = kInt, .bits = 1, .bytes = "\x07"}},
          .functions = {{.name = "main",
                         .type = kMain,
                         .registers = {kBool, kInt, kByte, kText, kAnyStruct, kBytes, kPoint, kCell},
                         .code = std::move(code),
                         .lists = {2, kBool, kInt, 2, kInt, kInt, 0}}},
          .positions = {{.line = 1, .column = 1}}};
}

/// The verifier's complaint, or "valid".
std::string verdict(const Module& module) try {
  TypeTable table;
  verify(module, resolveTypes(module, table), table);
  return "valid";
} catch (const LoadError& error) {
  return error.what();
}

/// The name of the fault alone.
std::string fault(const Module& module) { return verdict(module).substr(0, verdict(module).find(':')); }
std::string faultOf(Instruction instruction) { return fault(sample({instruction, op(Return, kInt)})); }

template <class Change>
std::string faultAfter(Change change) {
  Module module = sample();
  change(module);
  return fault(module);
}

/// Whether some path reaches a read of `target` without a write, found by plain search.
bool isReadUnwritten(const Function& function, Register target) {
  std::vector<bool> seen(function.code.size());
  for (std::vector<uint32_t> pending{0}; !pending.empty();) {
    const uint32_t index = pending.back();
    pending.pop_back();
    if (seen[index]) continue;
    seen[index] = true;
    const Instruction& instruction = function.code[index];
    if (instruction.opcode == Hold && instruction.operands[0] == target) return true;
    if (instruction.writesRegister() && instruction.operands[0] == target) continue;
    if (instruction.fallsThrough()) pending.push_back(index + 1);
    if (instruction.jumps()) pending.push_back(instruction.target());
  }
  return false;
}

/// Writes and reads of two registers among jumps. Without `mayGoBack` there are no loops.
Module randomFlow(std::mt19937& random, bool mayGoBack) {
  const uint32_t size = 4 + random() % 20;
  std::vector<Instruction> code;
  for (uint32_t index = 0; index < size; ++index) {
    const uint32_t target = mayGoBack ? random() % (size + 1) : index + 1 + random() % (size - index);
    const uint32_t choice = random() % 12;
    const Register subject = random() % 2 == 0 ? kByte : kAnyStruct;
    if (choice < 4) code.push_back(op(JumpIf, kBool, target));
    if (choice == 4) code.push_back(op(Jump, target));
    if (choice == 5) code.push_back(op(Hold, subject));
    if (choice > 5) code.push_back(op(Opcode::Constant, subject, subject == kByte ? 0 : 1));
  }
  code.push_back(op(Hold, kByte));
  code.push_back(op(Return, kInt));
  return sample(code);
}

Bundle bundleOf(const Module& module) {
  return {{.location = module.location,
           .source = module.sources.front(),
           .imports = {{"A from 0x1", "A.1.A"}},
           .module = std::make_shared<const Module>(module)}};
}

/// The numbers of the rows that have widths: a column for each row, and a line for each width.
std::string numbersByWidth() {
  std::vector<Opcode> rows;
  std::string table = "| Width |";
  std::string rule = "|---|";
  for (size_t row = 0; row < kOpcodes.size(); ++row) {
    if (kOpcodes[row].widths == Widths::None) continue;
    rows.push_back(static_cast<Opcode>(row));
    table.append(" `").append(kOpcodes[row].name).append("` |");
    rule += "---|";
  }
  table += "\n" + rule + "\n";
  for (size_t kind = 0; kind < kNumberKindCount; ++kind) {
    const auto width = static_cast<TypeKind>(kind);
    table.append("| `").append(displayName(primitive(width))).append("` |");
    for (const Opcode opcode : rows)
      table += hasWidth(opcode, width) ? " " + std::to_string(numberOf(opcode, width)) + " |" : " |";
    table += '\n';
  }
  return table;
}

std::string instructionReference() {
  constexpr std::array kOperandNames = {"",       "out",      "in",       "in-out", "list",
                                        "target", "constant", "function", "global", "built-in",
                                        "name",   "type",     "number"};
  constexpr std::array kEffectNames = {"pure", "traps", "writes", "calls", "ends"};
  std::string table = "| Number | Opcode | Operands | Effects | Meaning |\n|---|---|---|---|---|\n";
  for (size_t row = 0; row < kOpcodes.size(); ++row) {
    const OpcodeInfo& info = kOpcodes[row];
    const uint32_t number = numberOf(static_cast<Opcode>(row), TypeKind::Invalid);
    table += "| " + (info.widths == Widths::None ? std::to_string(number) : "By width");
    table += " | `" + std::string(info.name) + "` |";
    for (size_t slot = 0; slot < kMaxOperands && info.operands[slot] != OperandKind::Unused; ++slot) {
      table.append(slot == 0 ? " " : ", ").append(kOperandNames.at(static_cast<size_t>(info.operands[slot])));
    }
    table.append(" | ").append(kEffectNames.at(static_cast<size_t>(info.effects))).append(" | ");
    for (const char c : info.meaning) table.append(c == '|' || c == '<' || c == '*' ? "\\" : "") += c;
    table += " |\n";
  }
  return table + "\n" + numbersByWidth();
}

}  // namespace

TEST_CASE("the verifier accepts well-typed instructions") {
  CHECK(faultOf(sized(op(Add, kInt, kInt, kInt), TypeKind::Int)) == "valid");
  CHECK(faultOf(op(Move, kAnyStruct, kInt)) == "valid");
  CHECK(faultOf(op(Convert, kAnyStruct, kBool)) == "valid");
  CHECK(faultOf(op(Call, kInt, 0, 0)) == "valid");
  CHECK(verdict(sample({op(New, kPoint), op(GetField, kInt, kPoint, 0), op(Return, kInt)})) == "valid");
}

TEST_CASE("the verifier refuses operands that name nothing") {
  CHECK(faultOf(op(Move, 99, kInt)) == "bad index");
  CHECK(faultOf(op(Opcode::Constant, kInt, 2)) == "bad index");
  CHECK(faultOf(op(GetGlobal, kInt, 0)) == "bad index");
  CHECK(faultOf(op(GetCapture, kInt, 0)) == "bad index");
  CHECK(faultOf(op(Call, kInt, 0, 7)) == "bad index");
  CHECK(faultOf(op(static_cast<Opcode>(kOpcodes.size()))) == "bad index");
  CHECK(faultOf(op(Jump, 2)) == "bad jump");
  CHECK(faultOf({.opcode = Hold, .position = 1}) == "bad position");
  CHECK(fault(sample({op(JumpIf, kBool, 0)})) == "missing end");
  CHECK(fault(sample({})) == "missing end");
}

TEST_CASE("the verifier refuses operands of the wrong type or form") {
  CHECK(verdict(sample({op(Return, kBool)})) ==
        "wrong operand type: `Bool` does not fit `Int` (in `main`, instruction 0, Return)");
  CHECK(faultOf(sized(op(Add, kByte, kInt, kInt), TypeKind::UInt8)) == "wrong operand type");
  CHECK(faultOf(sized(op(SaturatingAdd, kInt, kInt, kInt), TypeKind::Int)) == "wrong operand type");
  CHECK(faultOf(op(Add, kInt, kInt, kInt)) == "wrong operand type");
  CHECK(faultOf(op(Move, kAnyStruct, kBool)) == "wrong operand type");
  CHECK(faultOf(op(Move, kAnyStruct, kCell)) == "wrong operand type");
  CHECK(faultOf(op(Convert, kText, kAnyStruct)) == "wrong operand type");
  CHECK(faultOf(op(ArrayLength, kInt, kText)) == "wrong operand type");
  CHECK(faultOf(op(Append, kBytes, kInt)) == "wrong operand type");
  CHECK(faultOf(op(JumpIfEqual, kBool, kInt, 1)) == "wrong operand type");
  CHECK(faultOf(op(Call, kInt, 0, 3)) == "bad call");
  CHECK(faultOf(op(Call, kInt, 0, 6)) == "bad call");
  CHECK(faultOf(op(Call, kText, 0, 0)) == "bad call");
  CHECK(faultOf(op(GetField, kInt, kPoint, 1)) == "bad field");
}

TEST_CASE("the verifier refuses ill-formed declarations") {
  CHECK(faultAfter([](Module& m) { m.types[kBytes].parts = {kBytes}; }) == "bad index");
  CHECK(faultAfter([](Module& m) { m.types[kBytes].parts.clear(); }) == "bad type");
  CHECK(faultAfter([](Module& m) { m.types[kMain].parts[0] = kCell; }) == "bad type");
  CHECK(faultAfter([](Module& m) { m.definitions.clear(); }) == "bad type");
  CHECK(faultAfter([](Module& m) { m.types[kPoint].location = "A.0000000000000001"; }) == "bad definition");
  CHECK(faultAfter([](Module& m) { m.definitions[0].methods = {{"f", 0}}; }) == "bad definition");
  CHECK(faultAfter([](Module& m) { m.definitions[0].fields.push_back({"x", kText}); }) == "bad field");
  CHECK(faultAfter([](Module& m) { m.definitions[0].kind = CompositeKind::Enum; }) == "bad field");
  CHECK(faultAfter([](Module& m) { m.constants[0].bits = 256; }) == "bad constant");
  CHECK(faultAfter([](Module& m) { m.constants[1].bytes += '\0'; }) == "bad constant");
  CHECK(faultAfter([](Module& m) { m.constants[0] = {.type = kText, .bytes = "\xFF"}; }) == "bad constant");
  CHECK(faultAfter([](Module& m) { m.functions[0].registers[0] = kInt; }) == "bad declaration");
  CHECK(faultAfter([](Module& m) { m.globals = {{.type = kInt, .initializer = 0}}; }) == "bad declaration");
  CHECK(faultAfter([](Module& m) { m.positions[0].caller = 0; }) == "bad position");
}

TEST_CASE("the verifier bounds what each use of a declaration can cost") {
  const auto withFieldName = [](size_t size) {
    return faultAfter([&](Module& m) { m.definitions[0].fields[0].name.assign(size, 'x'); });
  };
  CHECK(withFieldName(1024) == "valid");
  CHECK(withFieldName(1025) == "bad field");

  const auto withTypeArguments = [](size_t count) {
    return faultAfter(
        [&](Module& m) { m.builtins = {{.typeArguments = std::vector<TypeIndex>(count, kInt)}}; });
  };
  CHECK(withTypeArguments(16) == "valid");
  CHECK(withTypeArguments(17) == "too complex");

  const auto withInterfaces = [](size_t count) {
    return faultAfter([&](Module& m) {
      m.definitions[0].conformances.assign(count, static_cast<TypeIndex>(m.types.size()));
      m.types.push_back({.kind = TypeKind::Interface, .qualifiedName = "StructStringer"});
    });
  };
  CHECK(withInterfaces(256) == "valid");
  CHECK(withInterfaces(257) == "bad definition");
}

TEST_CASE("large types are compared once, and only so many of them") {
  // `count` types of 250 KB, each of which is moved to `AnyStruct` `repeats` times.
  const auto withLargeTypes = [](uint32_t count, uint32_t repeats) {
    return faultAfter([&](Module& m) {
      const auto wide = static_cast<TypeIndex>(m.types.size());
      m.types.push_back({.kind = TypeKind::Function, .parts = std::vector<TypeIndex>(25'000, kAnyStruct)});
      Function& main = m.functions[0];
      for (uint32_t size = 0; size < count; ++size) {
        const auto value = static_cast<Register>(main.registers.size());
        main.registers.push_back(static_cast<TypeIndex>(m.types.size()));
        m.types.push_back({.kind = TypeKind::ConstantArray, .size = size, .parts = {wide}});
        main.code.insert(main.code.end(), repeats, op(Move, kAnyStruct, value));
      }
      main.code.push_back(op(Return, kInt));
    });
  };
  CHECK(withLargeTypes(200, 100) == "valid");
  CHECK(withLargeTypes(300, 1) == "too complex");
  CHECK(withLargeTypes(1100, 0) == "bad type");
}

TEST_CASE("definite initialisation agrees with a search of all paths") {
  const bool mayGoBack = GENERATE(false, true);
  std::mt19937 random(1);
  size_t accepted = 0;
  for (int round = 0; round < 4000; ++round) {
    const Module module = randomFlow(random, mayGoBack);
    const bool isFaulty =
        isReadUnwritten(module.functions[0], kByte) || isReadUnwritten(module.functions[0], kAnyStruct);
    const std::string found = fault(module);
    accepted += found == "valid" ? 1 : 0;
    // A loop with two entries, which no compiled code has, may be refused though it is sound.
    if (found != (isFaulty ? "uninitialised register" : "valid") && (isFaulty || !mayGoBack))
      FAIL(disassemble(module));
  }
  CHECK(accepted > 1000);
}

TEST_CASE("a hundred thousand registers, each written on two paths, verify") {
  constexpr uint32_t kCount = 100'000;
  Module module = sample({});
  Function& main = module.functions[0];
  const auto first = static_cast<Register>(main.registers.size());
  main.registers.resize(first + kCount, kInt);
  for (uint32_t at = 0; at < 4 * kCount; at += 4) {
    const Instruction write = op(Move, first + at / 4, kInt);
    main.code.insert(main.code.end(), {op(JumpIf, kBool, at + 3), write, op(Jump, at + 4), write});
  }
  for (Register index = first; index < first + kCount; ++index) main.code.push_back(op(Hold, index));
  main.code.push_back(op(Return, kInt));
  CHECK(verdict(module) == "valid");
  main.code[3] = op(Hold, kInt);
  CHECK(verdict(module).starts_with("uninitialised register: r8 "));
}

TEST_CASE("a bundle is read back as it was written") {
  const Module module =
      sample({sized(op(Negate, kInt, kInt), TypeKind::Int), op(Opcode::Constant, kInt, 1), op(Return, kInt)});
  const std::string bytes = writeBundle(bundleOf(module));
  const Bundle read = readBundle(bytes);
  CHECK(writeBundle(read) == bytes);
  CHECK(read.back().imports.at(0).location == "A.1.A");
  CHECK_THAT(disassemble(*read.back().module),
             containsText("1 | the line\n           0  Negate.Int            r1, r1\n"));
  CHECK_THAT(disassemble(*read.back().module), containsText("r1, -7\n"));
}

TEST_CASE("each width of an opcode has a number of its own") {
  for (uint32_t number = 0; number < kOpcodeNumbers.count; ++number) {
    const auto [opcode, width] = kOpcodeNumbers.opcodes[number];
    CHECK(numberOf(opcode, width) == number);
  }
  CHECK(numberOf(Add, TypeKind::Int) < 128);
  CHECK(numberOf(Add, TypeKind::Word8) == kOpcodeNumbers.count);
  CHECK(numberOf(WrappingAdd, TypeKind::UInt8) == kOpcodeNumbers.count);
}

TEST_CASE("temporaries share a register in a file, and have their own again when it is read") {
  Module module = sample({});
  Function& main = module.functions[0];
  Register previous = kInt;
  for (int count = 0; count < 50; ++count) {
    const auto next = static_cast<Register>(main.registers.size());
    main.registers.push_back(kInt);
    main.code.push_back(sized(op(Negate, next, std::exchange(previous, next)), TypeKind::Int));
  }
  main.code.push_back(op(Return, previous));
  const PackedFunction packed = pack(module, main);
  CHECK(packed.function.registers.size() <= sample().functions[0].registers.size() + 2);

  main = unpack(module, packed);
  CHECK(verdict(module) == "valid");
  for (size_t index = 1; index < 50; ++index) {
    CHECK(main.code[index].operands[1] == main.code[index - 1].operands[0]);
    CHECK(main.code[index].operands[0] != main.code[index].operands[1]);
  }
}

TEST_CASE("every truncation and every changed byte of a bundle is refused") {
  const std::string bytes = writeBundle(bundleOf(sample()));
  for (size_t index = 0; index < bytes.size(); ++index) {
    CHECK_THROWS_AS(readBundle(bytes.substr(0, index)), LoadError);
    std::string changed = bytes;
    changed[index] ^= 0x10;
    CHECK_THROWS_AS(readBundle(changed), LoadError);
  }
}

TEST_CASE("the instruction reference is current") {
  checkGeneratedText("docs/bytecode.md", instructionReference());
}

}  // namespace cvm
