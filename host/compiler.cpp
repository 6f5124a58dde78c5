// Drives the checker and the code generator, and records what each program imported.
#include "host/compiler.h"

#include <algorithm>
#include <utility>

#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/diagnostics.h"
#include "compiler/emit/generate.h"
#include "host/support/files.h"
#include "runtime/abort.h"
#include "runtime/number/format.h"
#include "runtime/text/unicode.h"
#include "vm/bytecode/bundle.h"

namespace cvm {
namespace {

std::string locationOf(const SourceUnit& unit) {
  if (!unit.location.empty()) return unit.location;
  // The stem becomes part of type identifiers, which are Strings.
  const std::string_view stem = stemOf(unit.path);
  return "S." + (isValidUtf8(stem) ? normalize(stem) : "unnamed");
}

std::string nameOf(const SourceUnit& unit) {
  return unit.contractName.empty() ? unit.location : unit.location + "." + unit.contractName;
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
    return {.program = imported->checked, .canonical = std::move(canonical)};
  }

 private:
  Program& program_;
  Importer& importer_;
  bool isTooDeep_;
};

}  // namespace

std::string spellImport(const ImportDecl& declaration, std::string_view name) {
  const bool isAddress = declaration.origin == ImportDecl::Origin::Address;
  return std::string(name) + " from " +
         (isAddress ? addressToString(declaration.address) : '"' + std::string(declaration.location) + '"');
}

CheckContext& Compiler::context() {
  if (context_ == nullptr) context_ = std::make_unique<CheckContext>(builtins_);
  return *context_;
}

Program& Compiler::decode(SourceUnit unit, CompilerOptions options) {
  Program& program =
      adopt({.name = nameOf(unit), .isDeployed = !unit.contractName.empty(), .options = options});
  program.source = std::make_unique<const Source>(
      decodeSource(std::move(unit.path), std::move(unit.text), program.diagnostics, unit.firstLine));
  program.sourceHash = hashText(program.source->text());
  program.hasErrors = !program.diagnostics.empty();
  return program;
}

void Compiler::runChecker(Program& program, const std::string& location, Importer& importer,
                          CheckOptions options) {
  if (program.hasErrors) return;
  ImportRecorder recorder(program, importer, depth_ >= kMaxImportDepth);
  options.relaxedAccess = program.options.relaxedAccess;
  options.imports = &recorder;
  if (program.options.countsStatements) options.statements = &program.statements;
  options.inSameAccount = inSameAccount;
  Diagnostics diagnostics(*program.source);
  ++depth_;
  try {
    stack_.run([&] { program.checked = &context().check(*program.source, location, options, diagnostics); });
    program.diagnostics = diagnostics.take();
  } catch (const Abort& limit) {
    program.diagnostics = {
        {.code = "syntax", .message = limit.message, .place = {.path = program.source->path()}}};
  } catch (...) {
    --depth_;
    forget(program);
    throw;
  }
  --depth_;
  program.hasErrors = program.checked == nullptr || program.checked->hasErrors || diagnostics.hasErrors();
}

Program& Compiler::check(SourceUnit unit, Importer& importer, CompilerOptions options) {
  // What failed may succeed now: a missing import may have been deployed.
  if (depth_ == 0 && std::exchange(holdsFailures_, false)) {
    std::erase_if(cache_, [](const auto& entry) { return entry.second->hasErrors; });
  }
  const std::string location = unit.location = locationOf(unit);
  const ProgramKind kind = unit.kind;
  Key key{nameOf(unit), unit.path, kind, options, unit.text};
  if (const auto found = cache_.find(key); found != cache_.end()) {
    Program& known = *found->second;
    // Once its module relies on having no importer, an importer needs a program of its own.
    if (depth_ != 0 && known.module == nullptr) known.isClosed = false;
    if (depth_ == 0 || !known.isClosed) return known;
  }

  Program& program = decode(std::move(unit), options);
  program.isClosed = depth_ == 0 && !program.isDeployed && kind != ProgramKind::Contract;
  program.isTest = kind == ProgramKind::Test;

  cache_.insert_or_assign(std::move(key), &program);
  runChecker(program, location, importer, {.kind = kind, .allowNative = mayDeclareNatives(program, kind)});
  holdsFailures_ |= program.hasErrors;
  return program;
}

Program& Compiler::checkInteractive(SourceUnit unit, const Program* previous, bool onlyTypes) {
  const std::string location = unit.location = locationOf(unit);
  Program& program = decode(std::move(unit), {.relaxedAccess = true, .optimize = options_.optimize});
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
  const GenerateOptions options{.optimize = program.options.optimize,
                                .isClosed = program.isClosed,
                                .hasOneEntry = program.isClosed && !program.isTest,
                                .countsStatements = program.options.countsStatements};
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
  return program.module = std::make_shared<const Module>(std::move(module));
}

void Compiler::forget(const Program& program) {
  for (Program& each : programs_) {
    if (each.isForgotten) continue;
    const std::vector<Program*> dependencies = dependenciesOf(each);
    each.isForgotten =
        &each == &program || std::count(dependencies.begin(), dependencies.end(), &program) != 0;
  }
  std::erase_if(cache_, [](const auto& entry) { return entry.second->isForgotten; });
}

void Compiler::forgetUndeployed() {
  std::erase_if(cache_, [](const auto& entry) { return !entry.second->isDeployed; });
}

const Source* Compiler::findSource(std::string_view path, uint32_t line) const {
  const auto holdsLine = [&](const Program& program) {
    return program.source && program.source->path() == path && program.source->hasLine(line);
  };
  const auto found = std::find_if(programs_.rbegin(), programs_.rend(), holdsLine);
  return found != programs_.rend() ? found->source.get() : nullptr;
}

}  // namespace cvm
