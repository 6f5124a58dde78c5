// Each record is described once, for both directions. Any change here, to TypeKind or to the existing rows of
// opcodes.inc needs a new kFormatVersion.
#include "vm/bytecode/code_section.h"

#include <unordered_map>

#include "vm/bytecode/instruction_codec.h"
#include "vm/bytecode/line_table.h"

namespace cvm {
namespace {

// A name recurs in types, definitions, functions and locals, so it is spelled out once, as twice its size and
// its bytes. After that it is an odd number: its place among those spelled out. Only short texts are
// remembered, so that a small file cannot ask for much memory.
constexpr size_t kLongestRemembered = 64;

bool isRemembered(std::string_view text) { return !text.empty() && text.size() <= kLongestRemembered; }

class NameWriter {
 public:
  template <class T>
  using Ref = const T&;

  explicit NameWriter(ArchiveWriter& out) : archive(out) {}

  /// `text` must outlive this.
  void name(std::string_view text) {
    if (isRemembered(text)) {
      const auto [known, isNew] = places_.try_emplace(text, places_.size());
      if (!isNew) return archive.field(known->second << 1 | 1);
    }
    archive.field(uint64_t{text.size()} << 1);
    if (!text.empty()) text.copy(archive.extend(text.size()), text.size());
  }

  /// The parts before and after the last dot, each of which is likely to be a name of its own.
  void qualifiedName(std::string_view text) {
    const size_t dot = text.rfind('.');
    const bool isQualified = dot != std::string_view::npos && dot != 0;
    name(text.substr(0, isQualified ? dot : 0));
    name(text.substr(isQualified ? dot + 1 : 0));
  }

  ArchiveWriter& archive;

 private:
  std::unordered_map<std::string_view, uint64_t> places_;
};

class NameReader {
 public:
  template <class T>
  using Ref = T&;

  explicit NameReader(ArchiveReader& in) : archive(in) {}

  void name(std::string& text) { text = next(); }

  void qualifiedName(std::string& text) {
    text = next();
    if (!text.empty()) text += '.';
    text += next();
  }

  ArchiveReader& archive;

 private:
  std::string_view next() {
    const uint64_t code = archive.number();
    if (code % 2 == 1) {
      if (code / 2 >= known_.size()) ArchiveReader::fail("a name is used before it is spelled out");
      return known_[code / 2];
    }
    const std::string_view text = archive.take(code / 2);
    if (isRemembered(text)) known_.push_back(text);
    return text;
  }

  std::vector<std::string_view> known_;
};

template <class Names>
class UnitRecords : public Names {
 public:
  using Names::archive;
  using Names::Names;

  template <class T>
  using Ref = typename Names::template Ref<T>;

  void declarations(Ref<Module> module, Ref<std::vector<SourceText>> otherSources) {
    fields(otherSources, module.imports, module.types, module.definitions, module.builtins, module.globals);
    archive.list(module.names, [this](Ref<std::string> each) { this->qualifiedName(each); });
    fields(module.transactionCount, module.authorizerCount);
    archive.flags(module.mainTakesImportables, module.mainGivesExportable);
  }

  void constants(Ref<std::vector<Constant>> all) { fields(all); }

  /// All but the code.
  void heading(Ref<PackedFunction> packed) {
    Ref<Function> function = packed.function;
    this->qualifiedName(function.name);
    fields(function.location, function.type);
    archive.flags(function.isClosure, function.isMethod);
    if (function.isClosure) field(function.captures);
    if (function.location.empty())
      fields(function.labels, function.registers, packed.firstShared, function.locals);
  }

 private:
  void fields(auto&... each) { (field(each), ...); }

  template <class T>
  void field(T& value) requires std::is_scalar_v<T> {
    archive.field(value);
  }
  void field(Ref<std::string> text) { this->name(text); }
  template <class T>
  void field(std::vector<T>& items) {
    archive.list(items, [this](T& item) { this->field(item); });
  }
  template <class T>
  void field(const std::vector<T>& items) {
    archive.list(items, [this](const T& item) { this->field(item); });
  }

  void field(Ref<SourceText> source) { fields(source.path, source.text); }
  void field(Ref<Import> import) { fields(import.location, import.sourceHash); }

  void field(Ref<TypeEntry> type) {
    field(type.kind);
    if (isPrimitive(type.kind)) return;
    if (type.kind >= TypeKind::Composite && type.kind <= TypeKind::EntitlementMapping) {
      field(type.location);
      return this->qualifiedName(type.qualifiedName);
    }
    field(type.parts);
    if (type.kind == TypeKind::Function || type.kind == TypeKind::Reference) field(type.flag);
    if (type.kind == TypeKind::Function || type.kind == TypeKind::ConstantArray) field(type.size);
  }

  void field(Ref<TypeDefinition> definition) {
    fields(definition.type, definition.kind);
    archive.flags(definition.isResource, definition.includesIdentity);
    archive.optionalIndex(definition.base);
    fields(definition.caseCount, definition.conformances, definition.relations, definition.fields,
           definition.methods);
  }
  void field(Ref<TypeDefinition::Relation> relation) { fields(relation.from, relation.to); }
  void field(Ref<TypeDefinition::Field> member) { fields(member.name, member.type, member.mayBeReadUnset); }
  void field(Ref<TypeDefinition::Method> method) { fields(method.name, method.function); }

  void field(Ref<Constant> constant) { fields(constant.type, constant.bits, constant.bytes); }

  void field(Ref<BuiltinUse> use) {
    fields(use.owner, use.name, use.typeArguments);
    archive.optionalIndex(use.ownerType);
  }

  void field(Ref<Global> global) {
    fields(global.name, global.location, global.type);
    archive.optionalIndex(global.initializer);
  }

  void field(Ref<Local> local) { fields(local.name, local.home, local.begin, local.end); }
};

}  // namespace

void writeModule(ArchiveWriter& out, const Module& module) {
  std::vector<PackedFunction> functions;
  functions.reserve(module.functions.size());
  for (const Function& function : module.functions) functions.push_back(pack(module, function));
  // Only the code can tell which constants are needed, and it comes after them.
  ArchiveWriter code;
  InstructionWriter instructions(module);
  for (const PackedFunction& packed : functions) instructions.write(code, packed.function);

  const std::vector<SourceText> otherSources(module.sources.begin() + 1, module.sources.end());
  UnitRecords<NameWriter> records(out);
  records.declarations(module, otherSources);
  records.constants(instructions.constants());
  out.list(functions, [&](const PackedFunction& packed) { records.heading(packed); });
  const std::string bytes = std::move(code).take();
  if (!bytes.empty()) bytes.copy(out.extend(bytes.size()), bytes.size());

  LineTableWriter lines(module);
  lines.writeOrigins(out);
  for (const PackedFunction& packed : functions) lines.write(out, packed.function.code);
}

void readModule(ArchiveReader& in, Module& module) {
  UnitRecords<NameReader> records(in);
  records.declarations(module, module.sources);
  records.constants(module.constants);
  std::vector<PackedFunction> functions;
  in.list(functions, [&](PackedFunction& packed) { records.heading(packed); });
  InstructionReader instructions(module);
  for (PackedFunction& packed : functions) instructions.read(in, packed.function);

  LineTableReader lines(in, module);
  module.functions.reserve(functions.size());
  for (PackedFunction& packed : functions) {
    lines.read(in, packed.function.code);
    module.functions.push_back(unpack(module, std::move(packed)));
  }
}

}  // namespace cvm
