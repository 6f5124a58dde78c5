#include "host/testing/test_bed.h"

#include "compiler/diagnostics/render.h"
#include "host/imports/missing_contracts.h"
#include "host/imports/paths.h"
#include "host/support/files.h"
#include "host/system/evm_source.h"
#include "host/system/own_programs.h"
#include "host/testing/call_recorder.h"
#include "host/testing/failure_text.h"
#include "host/testing/flow_phrases.h"
#include "host/testing/test_libraries.h"

namespace cvm {
namespace {

EngineOptions withStore(EngineOptions options, std::shared_ptr<Store> store) {
  options.environment.store = std::move(store);
  return options;
}

}  // namespace

TestBed::TestBed(const std::string& testPath, const EngineOptions& options, SourceMemo& sources,
                 CallTrace* trace)
    : sources_(sources),
      trace_(trace),
      testFolder_(folderOf(testPath)),
      directory_(options.environment),
      chain_(options, directory_, trace),
      engine_(withStore(options, chain_.store())),
      ledger_(Ledger::of(engine_)) {
  ledger_.setHooks(*this);
  ledger_.records().setHolding(Holding::AcrossCommits);
  chain_.observeBlocks([this] {
    ledger_.chain().followLatestBlock();
    ledger_.records().forgetAbsences();
  });
}

// What has no address, such as a helper file, is left to the usual search.
std::optional<Importer::Result> TestBed::findImport(const ImportDecl& declaration, std::string_view name,
                                                    const Program& importer) {
  const std::string_view library = testLibraryText(declaration.location);
  if (!library.empty()) {
    const ProgramKind kind = declaration.location == "Test" ? ProgramKind::Test : ProgramKind::Script;
    return {{&engine_.compiler().check(ownUnit(declaration.location, std::string(library), kind))}};
  }
  const std::optional<DeployedName> contract = directory_.resolve(declaration, name, importer);
  if (!contract) return std::nullopt;
  if (Program* program = ledger_.findDeployed(contract->id())) return {{program}};
  // A contract that the test has yet to deploy gets its types from the source that flow.json names.
  const std::string path = directory_.projectSource(contract->contract);
  if (path.empty()) return {{nullptr, chain_.findContract(*contract).explanation}};
  ledger_.records().writeBytes({contract->address, Domain::Code, contract->contract}, readSource(path));
  return {{ledger_.findDeployed(contract->id())}};
}

std::string TestBed::locate(std::string_view path) {
  std::string beside = joinPath(testFolder_, path);
  std::string direct = joinPath({}, path);
  directory_.noteSought(beside);
  directory_.noteSought(direct);
  return !isRegularFile(beside) && isRegularFile(direct) ? direct : beside;
}

// The text is noted, so that it is recognised when the test hands it back.
const std::string& TestBed::readSource(const std::string& path) {
  directory_.noteSought(path);
  const std::string& text = sources_.read(path);
  directory_.noteOrigin(text, path);
  return text;
}

std::string TestBed::searchableText(const Abort& abort) {
  return "error: " + abort.message + "\n" + flowPhraseFor(engine_.describe(abort).diagnostic);
}

// Suites write `executeScript(...).returnValue!`, which turns any error of the script into this one.
std::string TestBed::explain(const Abort& abort) {
  std::string text = failureText(engine_, abort);
  if (abort.code == AbortCode::ForceNil && lastScriptError_)
    text += "\nnote: the last script had failed:\n" + *lastScriptError_;
  return text;
}

std::optional<std::string> TestBed::textForTrace(const Value& value) {
  if (trace_ == nullptr || !trace_->isOn()) return std::nullopt;
  return briefText(engine_.runtime(), value);
}

std::string TestBed::readFile(std::string_view path) {
  try {
    auto known = filesRead_.find(path);
    if (known == filesRead_.end()) {
      std::string located = locate(path);
      std::string text = readSource(located);
      known = filesRead_.emplace(path, FileRead{std::move(located), std::move(text)}).first;
    }
    directory_.noteOrigin(known->second.text, known->second.path);
    return known->second.text;
  } catch (const FileError& error) {
    raise(AbortCode::Failure, error.what());
  }
}

Value TestBed::decode(const ExportedValue& value) {
  return decodeValue(engine_.runtime(), ledger_.programs(), value.record);
}

TestOutcome TestBed::executeScript(std::string_view code, const TestArguments& arguments, Value& result) {
  const SourceUnit unit = chain_.unitOf(code, ProgramKind::Script);
  const CallTrace::Scope traced(trace_, [&] { return "script " + chain_.titleOf(unit, arguments); });
  Program& script = chain_.engine().compiler().check(unit);
  std::optional<ExportedValue> exported;
  TestOutcome outcome = chain_.executeScript(script, arguments.json, exported);
  lastScriptError_ = outcome.error;
  if (outcome.error) return concluded(traced, std::move(outcome));
  // The result may be of a type that the script itself declares.
  if (exported && !script.checked->composites.empty()) {
    if (Program& copy = engine_.compiler().check(unit); !copy.hasErrors) engine_.link(copy);
  }
  result = exported ? decode(*exported) : Value();
  if (const std::optional<std::string> text = textForTrace(result)) traced.conclude("-> " + *text);
  return outcome;
}

TestOutcome TestBed::deployContract(std::string_view name, std::string_view path,
                                    const TestArguments& arguments) {
  const CallTrace::Scope traced(trace_,
                                [&] { return "deploy " + std::string(name) + "(" + arguments.shown + ")"; });
  return concluded(traced, deployFile(name, path, arguments.json));
}

TestOutcome TestBed::deployFile(std::string_view name, std::string_view path, const std::string& arguments) {
  const std::optional<uint64_t> address = directory_.addressOf(name);
  if (!address) {
    return {"error: could not find the address of contract " + std::string(name) +
            "; give it a \"testing\" alias in flow.json, such as 0000000000000007"};
  }
  try {
    const std::string file = locate(path);
    const std::string code =
        adaptedToNoEvm({*address, name}, file, directory_.pin(sources_.parse(file, readSource(file))));
    directory_.noteOrigin(code, file);
    return chain_.deploy({*address, name}, code, arguments);
  } catch (const FileError& error) {
    const std::string advice = directory_.isMissingDependency(name) ? "; " + missingDependency(name) : "";
    return {"error: " + printable(error.what()) + advice};
  }
}

std::vector<Value> TestBed::events(const Type* type) {
  const ChainHistory& history = chain_.history();
  std::vector<Value> found;
  for (const ExportedValue* event : type != nullptr ? history.eventsOfType(type->id) : history.events())
    found.push_back(decode(*event));
  return found;
}

}  // namespace cvm
