// A bundle records where each import led, so that loading it, or compiling it again, needs no source file.
#include "host/bundling.h"

#include <algorithm>
#include <unordered_map>

#include "compiler/diagnostics/decoding.h"
#include "host/support/files.h"

namespace cvm {
namespace {

BundleUnit unitOf(Compiler& compiler, Program& program) {
  BundleUnit unit{.location = program.name,
                  .source = {program.source->path(), program.source->text()},
                  .relaxedAccess = program.options.relaxedAccess,
                  .optimized = program.options.optimize,
                  .module = compiler.generate(program)};
  for (const auto& [spelling, imported] : program.imports) unit.imports.push_back({spelling, imported->name});
  return unit;
}

CompilerOptions optionsOf(const BundleUnit& unit) { return {unit.relaxedAccess, unit.optimized}; }

/// The two parts of what `Program::Import` records.
struct RecordedImport {
  explicit RecordedImport(std::string_view spelling) : request(spelling) {
    const size_t mark = spelling.rfind(kCanonicalMark);
    if (mark == std::string_view::npos || spelling.ends_with('"')) return;
    request = spelling.substr(0, mark);
    canonical = spelling.substr(mark + kCanonicalMark.size());
  }

  /// The contract's real name; empty if the import lists none.
  std::string_view name() const {
    return canonical.empty() ? request.substr(0, request.find(' ')) : canonical;
  }
  std::string_view location() const {
    const size_t start = request.find('"') + 1;
    return request.substr(start, request.rfind('"') - start);
  }

  std::string_view request;
  std::string_view canonical;
};

/// Makes a program of each unit in turn, and leads the imports of later ones to it.
class Unbundler : public Importer {
 public:
  Unbundler(Compiler& compiler, Environment& environment, const Bundle& bundle)
      : compiler_(compiler), environment_(environment), bundle_(bundle) {}

  /// Null unless every module can be used as it is.
  Program* load() {
    Program* program = nullptr;
    for (const BundleUnit& unit : bundle_) {
      program = unit.module != nullptr ? load(unit) : nullptr;
      if (program == nullptr) return nullptr;
      made_[unit.location] = program;
    }
    return program;
  }

  Program& compile() {
    made_.clear();
    Program* program = nullptr;
    for (const BundleUnit& unit : bundle_) {
      current_ = &unit;
      const ProgramKind kind = &unit == &bundle_.back() ? ProgramKind::Script : ProgramKind::Contract;
      program = &compiler_.check({unit.source.path, unit.source.text, unit.location, {}, kind}, *this,
                                 optionsToCompile(unit));
      made_[unit.location] = program;
    }
    return *program;
  }

  Result findImport(const ImportDecl& declaration, std::string_view name,
                    const Program& /*importer*/) override {
    const std::string spelling = spellImport(declaration, name);
    for (const BundleUnit::Binding& binding : current_->imports) {
      const RecordedImport recorded(binding.spelling);
      if (recorded.request != spelling) continue;
      Result result = find(*current_, binding);
      result.canonical = recorded.canonical;
      return result;
    }
    return {nullptr, "the bytecode file has no record of it"};
  }

 private:
  CompilerOptions optionsToCompile(const BundleUnit& unit) const {
    if (!compiler_.options().isDebugged) return optionsOf(unit);
    return {.relaxedAccess = unit.relaxedAccess, .optimize = false, .isDebugged = true};
  }

  /// A contract in the bundle gives way to a deployed one, as it would if the sources were run.
  Result find(const BundleUnit& importer, const BundleUnit::Binding& binding) {
    const auto found = made_.find(binding.location);
    if (found == made_.end()) {
      if (Program* deployed = environment_.findDeployed(binding.location)) return {deployed};
      const std::string advice = environment_.adviceOnMissing(binding.location);
      return {nullptr, "it was compiled against `" + binding.location + "`, which is not deployed" +
                           (advice.empty() ? "" : "; " + advice)};
    }
    const RecordedImport recorded(binding.spelling);
    const std::string_view contract =
        recorded.name().empty() ? stemOf(found->second->source->path()) : recorded.name();
    return environment_.findDeployedFor(contract, recorded.location(), importer.source.path)
        .value_or(Result{found->second});
  }

  static bool isCurrent(const Program& program) {
    const std::vector<Program*> dependencies = dependenciesOf(program);
    const auto matches = [](const Import& expected, const Program* actual) {
      return expected.location == actual->name && expected.sourceHash == actual->sourceHash;
    };
    const std::vector<Import>& imports = program.module->imports;
    return std::equal(imports.begin(), imports.end(), dependencies.begin(), dependencies.end(), matches);
  }

  Program* load(const BundleUnit& unit) {
    Program program{.name = unit.location, .options = optionsOf(unit), .module = unit.module};
    for (const BundleUnit::Binding& binding : unit.imports) {
      Program* imported = find(unit, binding).program;
      if (imported == nullptr || imported->hasErrors) return nullptr;
      program.imports.push_back({binding.spelling, imported});
    }
    if (!isCurrent(program)) return nullptr;
    // The text serves only for excerpts, which a text that is not valid does without.
    std::vector<Diagnostic> ignored;
    program.source =
        std::make_unique<const Source>(decodeSource(unit.source.path, unit.source.text, ignored));
    program.sourceHash = hashText(program.source->text());
    return &compiler_.adopt(std::move(program));
  }

  Compiler& compiler_;
  Environment& environment_;
  const Bundle& bundle_;
  const BundleUnit* current_ = nullptr;
  std::unordered_map<std::string_view, Program*> made_;
};

}  // namespace

bool isBytecodeFile(std::string_view path, std::string_view content) {
  return path.ends_with(".cbc") || looksLikeBundle(content);
}

Bundle readBytecodeFile(const std::string& path, std::string_view content) try {
  return readBundle(content);
} catch (const LoadError& error) {
  throw FileError("cannot load " + path + ": " + error.what());
}

Bundle bundleProgram(Compiler& compiler, Program& program) {
  Bundle bundle;
  for (Program* imported : dependenciesOf(program)) {
    if (!imported->isDeployed) bundle.push_back(unitOf(compiler, *imported));
  }
  bundle.push_back(unitOf(compiler, program));
  return bundle;
}

Program& unbundleProgram(Compiler& compiler, Environment& environment, const Bundle& bundle) {
  Unbundler unbundler(compiler, environment, bundle);
  // A debugger needs code of its own kind, and the trees that it was made from.
  Program* loaded = compiler.options().isDebugged ? nullptr : unbundler.load();
  return loaded != nullptr ? *loaded : unbundler.compile();
}

}  // namespace cvm
