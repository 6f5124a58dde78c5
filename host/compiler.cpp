// Drives the checker and the code generator, and records what each program imported.
#include "host/compiler.h"

#include <algorithm>
#include <utility>

#include "compiler/diagnostics/diagnostics.h"
#include "compiler/emit/generate.h"
#include "host/support/files.h"
#include "runtime/abort.h"
#include "runtime/number/format.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

std::string locationOf(const SourceUnit& unit) {
  if (!unit.location.empty()) return unit.location;
  // The stem becomes part of type identifiers, which are Strings.
  const std::string_view stem = stemOf(unit.path);
  return "S." + (isValidUtf8(stem) ? normalize(stem) : "unnamed");
}

/// Programs that are not deployed count as one account.
bool inSameAccount(const CheckedProgram& left, const CheckedProgram& right) {
  return left.location == right.location ||
         (!left.location.starts_with("A.") && !right.location.starts_with("A."));
}

/// Only `Test` and the system's `EVM` have functions that the standard library implements.
bool mayDeclareNatives(const Program& program, ProgramKind kind) {
  return kind == ProgramKind::Test || program.name == "A.0000000000000001.EVM" ||
         program.name == "A.f8d6e0586b0a20c7.EVM";
}

std::string firstError(const Program& program) {
  for (const Diagnostic& error : program.diagnostics) {
    if (error.severity != Severity::Error) continue;
    std::string text =
        error.place.path + ":" + std::to_string(error.place.position.line) + ": " + error.message;
    for (const std::string& help : error.help) text += "; " + help;
    return text;
  }
  return {};
}

/// Answers the checker's questions about the imports of one program.
class ImportRecorder : public ImportResolver {
 public:
  ImportRecorder(Program& program, Importer& importer, bool isTooDeep)
      : program_(program), importer_(importer), isTooDeep_(isTooDeep) {}

  Result resolve(const ImportDecl& declaration, std::string_view name,
                 const CheckedProgram& /*importer*/) override {
    if (isTooDeep_) {
      return {.explanation = "imports may be nested " + std::to_string(Compiler::kMaxImportDepth) + " deep"};
    }
    auto [imported, explanation, canonical] = importer_.findImport(declaration, name, program_);
    if (imported == nullptr) return {nullptr, Result::Failure::NotFound, std::move(explanation)};
    if (imported->hasErrors) return {nullptr, Result::Failure::HasErrors, firstError(*imported)};
    if (imported->checked == nullptr) return {nullptr, Result::Failure::Cycle, std::move(explanation)};
    std::string spelling = spellImport(declaration, name);
    if (!canonical.empty()) spelling.append(kCanonicalMark).append(canonical);
    program_.imports.push_back({std::move(spelling), imported});
    requests_.push_back({&declaration, name});
    answers_.emplace_back(imported->checked, canonical);
    return {.program = imported->checked, .canonical = std::move(canonical)};
  }

  /// Asks for the imports as the checker would. If they lead where they did when the text was accepted
  /// before, the program becomes that one.
  bool recall(const CompilationCache::Entry& entry) {
    if (entry.acceptances.empty()) return false;
    const CheckedProgram& earlier = *entry.acceptances.begin()->second.checked;
    const auto isFound = [&](const CompilationCache::ImportRequest& request) {
      return resolve(*request.declaration, request.name, earlier).program != nullptr;
    };
    // Finding an import may run programs, which may check this text for another engine.
    const std::vector<CompilationCache::ImportRequest> requests = entry.requests;
    const auto found = std::all_of(requests.begin(), requests.end(), isFound)
                           ? entry.acceptances.find(answers_)
                           : entry.acceptances.end();
    if (found == entry.acceptances.end()) {
      program_.imports.clear();
      requests_.clear();
      answers_.clear();
      return false;
    }
    program_.diagnostics = found->second.warnings;
    program_.statements = found->second.statements;
    program_.checked = found->second.checked;
    return true;
  }

  /// For a program that the checker has just accepted.
  void remember(CompilationCache::Entry& entry) && {
    entry.requests = std::move(requests_);
    CompilationCache::Acceptance& acceptance = entry.acceptances[std::move(answers_)];
    acceptance.checked = program_.checked;
    acceptance.warnings = program_.diagnostics;
    acceptance.statements = program_.statements;
  }

 private:
  Program& program_;
  Importer& importer_;
  bool isTooDeep_;
  std::vector<CompilationCache::ImportRequest> requests_;
  CompilationCache::Answers answers_;
};

}  // namespace

std::string spellImport(const ImportDecl& declaration, std::string_view name) {
  const bool isAddress = declaration.origin == ImportDecl::Origin::Address;
  return std::string(name) + " from " +
         (isAddress ? addressToString(declaration.address) : '"' + std::string(declaration.location) + '"');
}

void Compiler::runChecker(Program& program, const std::string& location, Importer& importer,
                          CheckOptions options, Entry* entry) {
  if (program.hasErrors) return;
  ImportRecorder recorder(program, importer, depth_ >= kMaxImportDepth);
  options.relaxedAccess = program.options.relaxedAccess;
  options.imports = &recorder;
  if (program.options.countsStatements) options.statements = &program.statements;
  options.inSameAccount = inSameAccount;
  Diagnostics diagnostics(*program.source);
  ++depth_;
  try {
    stack_.run([&] {
      if (entry != nullptr && recorder.recall(*entry)) return;
      program.checked = &context().check(*program.source, location, options, diagnostics);
      program.hasErrors = program.checked->hasErrors || diagnostics.hasErrors();
      program.diagnostics = diagnostics.take();
      if (entry != nullptr && !program.hasErrors) std::move(recorder).remember(*entry);
    });
  } catch (const Abort& limit) {
    program.hasErrors = true;
    program.diagnostics = {
        {.code = "syntax", .message = limit.message, .place = {.path = program.source->path()}}};
  } catch (...) {
    --depth_;
    forget({&program});
    throw;
  }
  --depth_;
}

Program& Compiler::check(SourceUnit unit, Importer& importer, CompilerOptions options) {
  // What failed may succeed now: a missing import may have been deployed.
  if (depth_ == 0 && std::exchange(holdsFailures_, false)) {
    std::erase_if(current_, [](const auto& known) { return known.second->hasErrors; });
  }
  const std::string location = unit.location = locationOf(unit);
  const ProgramKind kind = unit.kind;
  Entry& entry = cache_->entryOf(std::move(unit), options);
  if (const auto found = current_.find(&entry); found != current_.end()) {
    Program& known = *found->second;
    // Once its module relies on having no importer, an importer needs a program of its own.
    if (depth_ != 0 && known.module == nullptr) known.isClosed = false;
    if (depth_ == 0 || !known.isClosed) return known;
  }

  Program& program = adopt(entry.decoded);
  program.isClosed = depth_ == 0 && !program.isDeployed && kind != ProgramKind::Contract;
  current_.insert_or_assign(&entry, &program);
  runChecker(program, location, importer, {.kind = kind, .allowNative = mayDeclareNatives(program, kind)},
             &entry);
  holdsFailures_ |= program.hasErrors;
  return program;
}

Program& Compiler::checkInteractive(SourceUnit unit, const Program* previous, bool onlyTypes) {
  const std::string location = unit.location = locationOf(unit);
  Program& program =
      adopt(cache_->decodeOnce(std::move(unit), {.relaxedAccess = true, .optimize = options_.optimize}));
  runChecker(program, location, importer_,
             {.interactive = true,
              .previous = previous != nullptr ? previous->checked : nullptr,
              .onlyTypes = onlyTypes});
  return program;
}

void Compiler::describeEntryPoint(const Program& program, Module& module) {
  const Symbol* main = program.checked->findGlobal("main");
  if (main == nullptr || main->kind != SymbolKind::GlobalFunction) return;
  const auto isImportable = [this](const Type* type) { return context().isImportable(type); };
  module.mainTakesImportables = std::all_of(main->type->types.begin(), main->type->types.end(), isImportable);
  module.mainGivesExportable = context().isExportable(main->type->element);
}

const std::shared_ptr<const Module>& Compiler::generate(Program& program) {
  if (program.module != nullptr) return program.module;
  std::shared_ptr<const Module>& cached = cache_->moduleOf(program);
  if (cached != nullptr) return program.module = cached;
  const GenerateOptions options{.optimize = program.options.optimize,
                                .isClosed = program.isClosed,
                                .hasOneEntry = program.isClosed && !program.isTest,
                                .countsStatements = program.options.countsStatements,
                                .countsBranches = program.options.countsBranches,
                                .isDebugged = program.options.isDebugged};
  Module module;
  try {
    stack_.run([&] { module = generateModule(*program.checked, context().types(), options); });
  } catch (const Abort& beyondLimits) {
    throw FileError("cannot compile " + program.source->path() + ": " + std::string(beyondLimits.detail()));
  }
  module.relaxedAccess = program.options.relaxedAccess;
  for (const Program* imported : dependenciesOf(program))
    module.imports.push_back({imported->name, imported->sourceHash});
  describeEntryPoint(program, module);
  return program.module = cached = std::make_shared<const Module>(std::move(module));
}

void Compiler::forget(std::vector<Program*> changed) {
  std::unordered_multimap<const Program*, Program*> importers;
  for (Program& importer : programs_) {
    if (importer.isForgotten) continue;
    for (const Program::Import& import : importer.imports) importers.emplace(import.program, &importer);
  }
  while (!changed.empty()) {
    Program* program = changed.back();
    changed.pop_back();
    program->isForgotten = true;
    const auto [first, last] = importers.equal_range(program);
    for (auto each = first; each != last; ++each) changed.push_back(each->second);
    importers.erase(first, last);
  }
  std::erase_if(current_, [](const auto& entry) { return entry.second->isForgotten; });
}

void Compiler::forgetUndeployed() {
  std::erase_if(current_, [](const auto& entry) { return !entry.second->isDeployed; });
}

const Source* Compiler::findSource(std::string_view path, uint32_t line) const {
  const auto holdsLine = [&](const Program& program) {
    return program.source && program.source->path() == path && program.source->hasLine(line);
  };
  const auto found = std::find_if(programs_.rbegin(), programs_.rend(), holdsLine);
  return found != programs_.rend() ? found->source.get() : nullptr;
}

}  // namespace cvm
