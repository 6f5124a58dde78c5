#include "host/ledger/project_deployment.h"

#include <algorithm>

#include "host/imports/missing_contracts.h"
#include "host/imports/paths.h"
#include "host/ledger/contract_syntax.h"
#include "host/ledger/ledger.h"
#include "host/support/files.h"

namespace cvm {
namespace {

struct Step {
  enum class State : uint8_t { Unordered, Ordering, Ordered, Failed };

  const FlowProject::Contract* entry;
  uint64_t address;
  std::string content;
  std::string arguments;
  std::vector<Step*> imports = {};
  State state = State::Unordered;
};

Report failedReport(AbortCode code, std::string message) {
  return {.kind = RunKind::Transaction,
          .diagnostics = {{.code = std::string(codeName(code)), .message = std::move(message)}}};
}

class ProjectDeployer {
 public:
  ProjectDeployer(Engine& engine, const FlowProject& project) : engine_(engine), project_(project) {}

  std::vector<ProjectContract> run() {
    for (const FlowProject::Deployment& deployment : project_.deployments) {
      if (deployment.network == engine_.options().environment.network) addStep(deployment);
    }
    for (Step& step : steps_) findImports(step);
    for (Step& step : steps_) order(step);
    std::vector<ProjectContract> results;
    results.reserve(ordered_.size());
    for (Step* step : ordered_) {
      results.push_back({step->entry->name, step->address, take(*step)});
      if (results.back().outcome.change == ContractChange::Failed) step->state = Step::State::Failed;
    }
    return results;
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw FileError("cannot deploy the project of '" + project_.path + "': " + reason);
  }

  void addStep(const FlowProject::Deployment& deployment) {
    const std::string& name = deployment.contract;
    const FlowProject::Contract* entry = project_.find(name);
    if (entry == nullptr || entry->source.empty())
      refuse("\"" + name + R"(" has no source under "contracts" or "dependencies")");
    if (entry->origin && !isRegularFile(entry->source)) refuse(missingDependency(name));
    if (std::ranges::count(steps_, entry, &Step::entry) != 0)
      refuse("\"" + name + "\" is listed twice for " + deployment.network +
             ", so an import could mean either");
    steps_.push_back({entry, project_.addressOfAccount(deployment.account), readFile(entry->source),
                      deployment.arguments});
  }

  void findImports(Step& step) {
    const ParsedSource parsed(step.entry->source, step.content);
    for (const Stmt* statement : parsed.syntax().statements) {
      const auto* import = statement->tryAs<ImportDecl>();
      if (import == nullptr) continue;
      if (import->items.empty()) addImport(step, *import, {});
      for (const ImportDecl::Item& item : import->items) addImport(step, *import, item.name.text);
    }
  }

  void addImport(Step& step, const ImportDecl& import, std::string_view name) {
    const bool hasAddress = import.origin == ImportDecl::Origin::Address;
    const std::optional<ProjectEntry> meant =
        hasAddress ? std::nullopt
                   : Ledger::of(engine_).imports().findEntry(import.location, name, step.entry->source);
    for (Step& other : steps_) {
      const bool isAtAddress =
          hasAddress && other.address == import.address && other.entry->declaredName() == name;
      if (isAtAddress || (meant && meant->contract->name == other.entry->name))
        step.imports.push_back(&other);
    }
  }

  /// Depth first, so that contracts stay in the order of flow.json wherever their imports allow.
  void order(Step& step) {
    if (step.state == Step::State::Ordered) return;
    path_.push_back(&step);
    if (step.state == Step::State::Ordering) refuseCycle();
    if (path_.size() > Compiler::kMaxImportDepth)
      refuse("the imports of \"" + path_.front()->entry->name + "\" nest too deeply");
    step.state = Step::State::Ordering;
    for (Step* imported : step.imports) order(*imported);
    step.state = Step::State::Ordered;
    path_.pop_back();
    ordered_.push_back(&step);
  }

  [[noreturn]] void refuseCycle() const {
    std::string cycle;
    for (auto step = std::ranges::find(path_, path_.back()); step != path_.end(); ++step)
      cycle += (cycle.empty() ? "" : " -> ") + (*step)->entry->name;
    refuse("its contracts import one another: " + cycle);
  }

  /// Throws nothing, since earlier steps are committed and must be reported.
  DeploymentOutcome take(Step& step) try {
    const auto failed = std::ranges::find(step.imports, Step::State::Failed, &Step::state);
    if (failed == step.imports.end())
      return deployForProject(engine_, step.address, step.entry->source, std::move(step.content),
                              {.json = step.arguments});
    return {ContractChange::Failed,
            failedReport(AbortCode::InvalidContractDeployment,
                         step.entry->name + " was not deployed, since it imports " + (*failed)->entry->name)};
  } catch (const FileError& error) {
    return {ContractChange::Failed, failedReport(AbortCode::InvalidContractDeployment, error.what())};
  }

  Engine& engine_;
  const FlowProject& project_;
  std::vector<Step> steps_;
  std::vector<Step*> path_;  // Of imports, to the step that is being ordered.
  std::vector<Step*> ordered_;
};

}  // namespace

std::vector<ProjectContract> deployProject(Engine& engine, const FlowProject& project) {
  return ProjectDeployer(engine, project).run();
}

}  // namespace cvm
