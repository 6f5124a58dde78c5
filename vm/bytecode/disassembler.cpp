// Code is listed as a file holds it: packed. The opcode table says how to show each operand, so this file
// knows no opcode by name.
#include "vm/bytecode/disassembler.h"

#include <algorithm>
#include <utility>

#include "runtime/number/format.h"
#include "runtime/number/integer.h"
#include "runtime/text/unicode.h"
#include "vm/bytecode/packing.h"

namespace cvm {
namespace {

constexpr size_t kLongestText = 120;
constexpr size_t kNumberColumns = 6;
constexpr size_t kOpcodeColumns = 22;

std::string shortened(std::string_view text) { return abbreviate(text, kLongestText); }

std::string rightAligned(size_t number) {
  const std::string digits = std::to_string(number);
  return std::string(kNumberColumns - std::min(kNumberColumns, digits.size()), ' ') + digits;
}

std::string quoted(std::string_view text) {
  std::string out = "\"";
  for (const char c : shortened(text)) {
    if (c == '"' || c == '\\' || c == '\n') out += '\\';
    out += c == '\n' ? 'n' : c;
  }
  return out + '"';
}

std::vector<std::string_view> splitLines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find('\n'), text.size());
    lines.push_back(text.substr(0, end));
  }
  return lines;
}

template <class Items, class Show>
std::string joined(const Items& items, Show show, std::string_view separator = ", ") {
  std::string out;
  for (const auto& item : items) out.append(out.empty() ? "" : separator).append(show(item));
  return out;
}

/// What `show` makes of `items[index]`, if there is one.
template <class Items, class Show>
std::string lookUp(const Items& items, uint64_t index, Show show) {
  return index < items.size() ? std::string(show(items[index])) : "?";
}

std::string registerName(Register index) { return "r" + std::to_string(index); }

std::string qualified(const std::string& owner, const std::string& name) {
  return shortened(owner.empty() ? name : owner + "." + name);
}

std::string showSourceLine(const Module& module, const CodePosition& position,
                           std::span<const std::string_view> lines) {
  std::string shown = rightAligned(position.line) + " | " + lookUp(lines, position.line - 1, shortened);
  if (position.source != 0) shown += "  (" + shortened(module.sources[position.source].path) + ")";
  return position.caller != kNoIndex ? shown + "  (inlined)" : shown;
}

class Disassembler {
 public:
  explicit Disassembler(const Module& module) : module_(module) {
    for (const TypeEntry& entry : module.types) typeNames_.push_back(shortened(spell(entry)));
    for (const SourceText& source : module.sources) lines_.push_back(splitLines(source.text));
  }

  std::string run() {
    out_ = "module " + module_.location + "\n";
    for (const Import& import : module_.imports) out_ += "import " + import.location + "\n";
    for (const Global& global : module_.globals) {
      out_ += "global " + qualified(global.location, global.name) + ": " + typeName(global.type) + "\n";
    }
    for (const TypeDefinition& definition : module_.definitions) {
      const auto show = [this](const TypeDefinition::Field& field) {
        return field.name + ": " + typeName(field.type);
      };
      out_ += "type " + typeName(definition.type) + " {" + joined(definition.fields, show) + "}\n";
    }
    for (const Function& function : module_.functions) {
      if (function.location.empty()) writeFunction(pack(module_, function).function);
    }
    return std::move(out_);
  }

 private:
  std::string typeName(uint64_t index) const {
    return lookUp(typeNames_, index, [](const std::string& name) { return name; });
  }

  std::string typeNames(std::span<const TypeIndex> indices, std::string_view separator = ", ") const {
    return joined(
        indices, [this](TypeIndex index) { return typeName(index); }, separator);
  }

  std::string spell(const TypeEntry& entry) const {
    if (isPrimitive(entry.kind)) return std::string(primitive(entry.kind)->id);
    const std::span<const TypeIndex> parts = entry.parts;
    const std::string element = parts.empty() ? "" : typeName(parts.front());
    const std::string argument = parts.empty() ? "" : "<" + element + ">";
    const auto rest = parts.subspan(parts.empty() ? 0 : 1);
    switch (entry.kind) {
      case TypeKind::Optional: return element + "?";
      case TypeKind::VariableArray: return "[" + element + "]";
      case TypeKind::ConstantArray: return "[" + element + "; " + std::to_string(entry.size) + "]";
      case TypeKind::Dictionary: return "{" + typeNames(rest) + ": " + element + "}";
      case TypeKind::Reference:
        return (rest.empty() ? "&" : "auth(" + typeNames(rest, entry.flag ? " | " : ", ") + ") &") + element;
      case TypeKind::Function: return (entry.flag ? "view fun(" : "fun(") + typeNames(rest) + "): " + element;
      case TypeKind::Capability: return "Capability" + argument;
      case TypeKind::InclusiveRange: return "InclusiveRange" + argument;
      case TypeKind::Cell: return "cell" + argument;
      case TypeKind::Intersection: return "{" + typeNames(parts) + "}";
      default: return entry.qualifiedName;
    }
  }

  std::string showNumber(TypeKind kind, const Constant& constant) {
    if (isRawNumber(kind)) return numberToString(scratch_, kind, constant.bits);
    if (constant.bytes.size() > kLongestText) return "(" + std::to_string(constant.bytes.size()) + " bytes)";
    return numberToString(scratch_, kind, integerFromMagnitude(scratch_, constant.bits != 0, constant.bytes));
  }

  std::string show(const Constant& constant) {
    const TypeKind kind =
        constant.type < module_.types.size() ? module_.types[constant.type].kind : TypeKind::Invalid;
    if (isConcreteNumber(kind)) return showNumber(kind, constant);
    switch (kind) {
      case TypeKind::Bool: return constant.bits != 0 ? "true" : "false";
      case TypeKind::Address: return addressToString(constant.bits);
      case TypeKind::Void: return "()";
      case TypeKind::Optional: return "nil";
      case TypeKind::Composite: return typeName(constant.type) + "(" + std::to_string(constant.bits) + ")";
      case TypeKind::Type: return "Type<" + typeName(constant.bits) + ">";
      case TypeKind::StoragePath: return "/storage/" + shortened(constant.bytes);
      case TypeKind::PublicPath: return "/public/" + shortened(constant.bytes);
      case TypeKind::PrivatePath: return "/private/" + shortened(constant.bytes);
      default: return quoted(constant.bytes);
    }
  }

  std::string show(const BuiltinUse& use) const {
    const std::string name =
        qualified(use.ownerType != kNoIndex ? typeName(use.ownerType) : use.owner, use.name);
    return use.typeArguments.empty() ? name : name + "<" + shortened(typeNames(use.typeArguments)) + ">";
  }

  std::string showInput(uint32_t input) {
    if (!isImmediateInput(input)) return registerName(input);
    return lookUp(module_.constants, input & ~kImmediateBit,
                  [this](const Constant& each) { return show(each); });
  }

  std::string showList(const Function& function, uint32_t position) {
    if (!holdsListAt(function.lists, position)) return "?";
    const auto registers = listAt(function.lists, position);
    const size_t shown = std::min(registers.size(), kLongestText);
    return "(" + joined(registers.first(shown), [this](uint32_t input) { return showInput(input); }) +
           (shown < registers.size() ? ", ...)" : ")");
  }

  std::string showOperand(const Function& function, OperandKind kind, uint32_t operand) {
    const auto showItem = [this](const auto& item) { return show(item); };
    const auto showName = [](const auto& item) { return qualified(item.location, item.name); };
    switch (kind) {
      case OperandKind::Out:
      case OperandKind::InOut: return registerName(operand);
      case OperandKind::In: return showInput(operand);
      case OperandKind::List: return showList(function, operand);
      case OperandKind::Target: return "@" + std::to_string(operand);
      case OperandKind::Literal: return lookUp(module_.constants, operand, showItem);
      case OperandKind::Function: return lookUp(module_.functions, operand, showName);
      case OperandKind::Global: return lookUp(module_.globals, operand, showName);
      case OperandKind::Builtin: return lookUp(module_.builtins, operand, showItem);
      case OperandKind::Name: return lookUp(module_.names, operand, shortened);
      case OperandKind::TypeName: return typeName(operand);
      case OperandKind::Number:
      case OperandKind::Unused: break;
    }
    return std::to_string(operand);
  }

  void writeFunction(const Function& function) {
    out_ += "\n" + std::string(function.isClosure ? "closure " : "function ") + function.name + ": " +
            typeName(function.type) + "\n";
    if (!function.captures.empty()) out_ += "  captures " + typeNames(function.captures) + "\n";
    writeRegisters(function);
    for (const Local& local : function.locals) {
      out_ += "  local " + shortened(local.name) + " in " + registerName(local.home) + " from @" +
              std::to_string(local.begin) + " to @" + std::to_string(local.end) + "\n";
    }
    const CodePosition* shown = nullptr;
    for (size_t index = 0; index < function.code.size(); ++index) {
      const uint32_t place = function.code[index].position;
      const CodePosition* position = place < module_.positions.size() ? &module_.positions[place] : shown;
      if (position != shown &&
          (shown == nullptr || position->line != shown->line || position->source != shown->source)) {
        writeSourceLine(*position);
      }
      shown = position;
      writeInstruction(function, index);
    }
  }

  void writeRegisters(const Function& function) {
    std::string line;
    for (Register index = 0; index < function.registers.size(); ++index) {
      line += "  " + registerName(index) + ": " + typeName(function.registers[index]);
      if (line.size() < kLongestText / 2 && index + 1 < function.registers.size()) continue;
      out_ += std::exchange(line, {}) + "\n";
    }
  }

  void writeSourceLine(const CodePosition& position) {
    if (position.source < lines_.size() && position.line != 0)
      out_ += showSourceLine(module_, position, lines_[position.source]) + "\n";
  }

  void writeInstruction(const Function& function, size_t index) {
    const Instruction& instruction = function.code[index];
    const OpcodeInfo& info = infoOf(instruction.opcode);
    std::string line(info.name);
    if (isConcreteNumber(instruction.width)) line.append(".").append(primitive(instruction.width)->id);
    line.resize(std::max(line.size() + 1, kOpcodeColumns), ' ');
    for (size_t slot = 0; slot < kMaxOperands && info.operands[slot] != OperandKind::Unused; ++slot) {
      line.append(slot == 0 ? "" : ", ")
          .append(showOperand(function, info.operands[slot], instruction.operands[slot]));
    }
    out_.append(kNumberColumns, ' ').append(rightAligned(index)).append("  ").append(line).append("\n");
  }

  const Module& module_;
  std::vector<std::string> typeNames_;
  std::vector<std::vector<std::string_view>> lines_;  // By source.
  Runtime scratch_;                                   // Holds large numbers while they are shown.
  std::string out_;
};

}  // namespace

std::string disassemble(const Module& module) { return Disassembler(module).run(); }

std::string listSourceLine(const Module& module, const CodePosition& position) {
  return showSourceLine(module, position, splitLines(module.sources[position.source].text));
}

}  // namespace cvm
