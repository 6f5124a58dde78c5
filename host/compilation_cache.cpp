#include "host/compilation_cache.h"

#include "compiler/diagnostics/decoding.h"
#include "vm/bytecode/bundle.h"

namespace cvm {

CompilationCache::Entry& CompilationCache::entryOf(SourceUnit unit, CompilerOptions options) {
  Key key{unit.location,  unit.contractName, unit.path,           unit.kind,
          unit.firstLine, options,           std::move(unit.text)};
  const auto place = entries_.lower_bound(key);
  if (place != entries_.end() && place->first == key) return place->second;
  unit.text = key.text;
  Entry entry;
  entry.decoded = decode(std::move(unit), options);
  return entries_.emplace_hint(place, std::move(key), std::move(entry))->second;
}

const Program& CompilationCache::decodeOnce(SourceUnit unit, CompilerOptions options) {
  return decodedOnce_.emplace_back(decode(std::move(unit), options));
}

Program CompilationCache::decode(SourceUnit unit, CompilerOptions options) {
  const bool isDeployed = !unit.contractName.empty();
  Program program{.name = isDeployed ? unit.location + "." + unit.contractName : unit.location,
                  .isDeployed = isDeployed,
                  .isTest = unit.kind == ProgramKind::Test,
                  .options = options};
  program.source = std::make_shared<const Source>(
      decodeSource(std::move(unit.path), std::move(unit.text), program.diagnostics, unit.firstLine));
  program.sourceHash = hashText(program.source->text());
  program.hasErrors = !program.diagnostics.empty();
  sourceBytes_ += program.source->text().size();
  return program;
}

CheckContext& CompilationCache::context() {
  if (context_ == nullptr) context_ = std::make_unique<CheckContext>(builtins_);
  return *context_;
}

}  // namespace cvm
