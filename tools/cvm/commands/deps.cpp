// `cvm deps install`: downloads the system contracts, and the dependencies of a project.
#include <unistd.h>

#include <cstdio>

#include "compiler/diagnostics/render.h"
#include "host/dependencies/install_error.h"
#include "host/dependencies/project_installer.h"
#include "host/dependencies/system_installer.h"
#include "host/imports/system_cache.h"
#include "host/imports/system_table.h"
#include "host/support/files.h"
#include "host/support/letter_case.h"
#include "tools/cli/console.h"
#include "tools/cli/project_flags.h"
#include "tools/cli/status_line.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

constexpr uint64_t kDefaultTimeoutSeconds = 20;
constexpr uint64_t kLongestTimeoutSeconds = 3600;

constexpr Flag kUpdate{"--update", "", "take the latest text of every dependency, and record it"};
constexpr Flag kSkipUpdatePrompts{"--skip-update-prompts", "",
                                  "never ask: keep an installed file that has its hash"};
constexpr Flag kEntryName{"--name", "NAME", "the name in flow.json of the one SOURCE"};
constexpr Flag kAccessApi{"--access-api", "URL", "ask URL/v1/... in place of every network's host"};
constexpr Flag kSourceMirror{"--source-mirror", "URL", "ask URL/OWNER/REPO/COMMIT/PATH in place of GitHub"};
constexpr Flag kSystemPins{"--system-pins", "FILE",
                           "download these versions of the system contracts instead"};
constexpr Flag kTimeout{"--timeout", "SECONDS", "how long a server may be silent (default: 20)"};
constexpr Flag kSkipAlias{"--skip-alias", "", "no effect: it never asks for aliases"};
constexpr Flag kSkipDeployments{"--skip-deployments", "", "no effect: it never adds deployments"};

constexpr std::array kFlags = {&kJson,       &kUpdate,          &kSkipUpdatePrompts, &kEntryName,
                               &kAccessApi,  &kSourceMirror,    &kSystemPins,        &kTimeout,
                               &kConfigPath, &kShortConfigPath, &kSkipAlias,         &kSkipDeployments};

class TerminalMonitor final : public InstallMonitor {
 public:
  explicit TerminalMonitor(bool mayAsk)
      : mayAsk_(mayAsk && isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0) {}

  void progress(const std::string& activity) override { status_.show(activity); }

  void warn(const std::string& message) override {
    status_.hide();
    showWarning("dependency", message);
  }

  std::optional<bool> ask(const std::string& question) override {
    if (!mayAsk_) return std::nullopt;
    status_.hide();
    showMessage(printable(question) + " [y/N] ");
    std::string answer;
    for (int key = 0; (key = std::getchar()) != EOF && key != '\n';) answer += static_cast<char>(key);
    return equalsIgnoringCase(answer, "y") || equalsIgnoringCase(answer, "yes");
  }

 private:
  StatusLine status_;
  bool mayAsk_;
};

/// Without a final slash; empty if the flag is not given.
std::string urlOf(const CommandLine& line, const Flag& flag) {
  std::string url = line.value(flag).value_or("");
  if (line.has(flag) && !url.starts_with("http://") && !url.starts_with("https://"))
    throw UsageError(std::string(flag.name) + " takes a URL that starts with http:// or https://, not `" +
                     url + "`");
  while (url.ends_with('/')) url.pop_back();
  return url;
}

ContractSource sourceOf(const std::string& operand) {
  if (const std::optional<ContractSource> source = ContractSource::parse(operand)) return *source;
  if (std::optional<ContractSource> account = ContractSource::parse(operand + ".Any")) {
    account->contract.clear();
    return *account;
  }
  for (const SystemContract& system : systemContracts()) {
    if (system.rank == SystemContract::Rank::Core && equalsIgnoringCase(system.name, operand))
      return {std::string(nameOf(Network::Mainnet)), system.account.on(Network::Mainnet),
              std::string(system.name)};
  }
  throw UsageError("`" + operand +
                   "` is neither NETWORK://ADDRESS.Name, NETWORK://ADDRESS nor a core contract");
}

ProjectInstall requestOf(const CommandLine& line) {
  if (line.operands().empty() || line.operands().front() != "install")
    throw UsageError("the only subcommand is `cvm deps install`");
  if (line.has(kUpdate) && line.has(kSkipUpdatePrompts))
    throw UsageError("--update and --skip-update-prompts exclude each other");
  const std::vector<std::string> projects = projectPathsOf(line);
  if (projects.size() > 1)
    throw UsageError("an install records its hashes in one flow.json, so name only one");
  ProjectInstall request{.projectPath = projects.empty() ? "" : projects.front(),
                         .cacheFolder = defaultCacheFolder()};
  if (request.cacheFolder.empty())
    throw FileError("there is no folder for the cache; set XDG_CACHE_HOME or HOME");
  if (line.has(kUpdate)) request.onChange = OnChange::Update;
  if (line.has(kSkipUpdatePrompts)) request.onChange = OnChange::Keep;

  const std::string name = line.value(kEntryName).value_or("");
  for (const std::string& operand : line.operandsAfterFile())
    request.additions.push_back({sourceOf(operand), name});
  if (!request.additions.empty() && projects.empty())
    throw UsageError("there is no flow.json to add to; `cvm init` makes one");
  const bool namesOneContract =
      request.additions.size() == 1 && !request.additions.front().source.contract.empty();
  if (line.has(kEntryName) && (!namesOneContract || !isContractName(name)))
    throw UsageError("--name takes an identifier, for the one contract that is being added");
  return request;
}

/// The two halves of an install use different servers, so the failure of one does not stop the other.
class Installation {
 public:
  explicit Installation(const CommandLine& line)
      : line_(line),
        request_(requestOf(line)),
        accessApi_(urlOf(line, kAccessApi)),
        mirror_(urlOf(line, kSourceMirror)),
        pins_(line.has(kSystemPins) ? readSystemPins(line.values(kSystemPins).back()) : usualSystemPins()) {}

  ExitStatus run() {
    const uint64_t timeout = line_.number(kTimeout, kLongestTimeoutSeconds).value_or(kDefaultTimeoutSeconds);
    if (timeout == 0) throw UsageError("--timeout must be at least 1");
    {
      TerminalMonitor monitor(!line_.has(kJson));
      HttpClient http(std::chrono::seconds(timeout), monitor);
      AccessApi network(http, accessApi_);
      attempt(
          [&] { downloaded_ = installSystemContracts(pins_, request_.cacheFolder, mirror_, http, monitor); });
      if (!request_.projectPath.empty())
        attempt([&] { project_ = installProject(request_, network, monitor); });
    }
    line_.has(kJson) ? printJson(asJson()) : print(asText());
    showDiagnostics(errors_);
    return status_;
  }

 private:
  template <class Work>
  void attempt(Work work) try {
    work();
  } catch (const DependencyError& error) {
    fail("dependency", error, ExitStatus::Failed);
  } catch (const NetworkError& error) {
    fail("network", error, ExitStatus::Unusable);
  } catch (const FileError& error) {
    fail("file", error, ExitStatus::Unusable);
  }

  void fail(std::string code, const std::exception& error, ExitStatus status) {
    errors_.push_back({.code = std::move(code), .message = error.what()});
    status_ = std::max(status_, status);
  }

  std::string asText() const {
    std::string text;
    if (downloaded_) {
      text += "system contracts: " + std::to_string(pins_.size()) + " in " + printable(request_.cacheFolder) +
              ", " + std::to_string(*downloaded_) + " downloaded\n";
    }
    if (!project_) return text;
    for (const std::string& path : project_->writtenPaths) text += "installed " + printable(path) + "\n";
    return text + "dependencies: " + std::to_string(project_->dependencyCount) + " in place; " +
           printable(request_.projectPath) +
           (project_->isProjectChanged ? " was updated\n" : " is unchanged\n");
  }

  std::string asJson() const {
    Report report;
    if (!errors_.empty()) report.failure = Failure{errors_.back(), {}};
    const InstallOutcome project = project_.value_or(InstallOutcome{});
    return jsonOf(report)
        .add("systemDownloads", downloaded_.value_or(0))
        .add("installed", Json::array(project.writtenPaths))
        .add("projectChanged", project.isProjectChanged)
        .text();
  }

  const CommandLine& line_;
  const ProjectInstall request_;
  const std::string accessApi_;
  const std::string mirror_;
  const std::vector<SystemPin> pins_;
  std::optional<size_t> downloaded_;
  std::optional<InstallOutcome> project_;
  std::vector<Diagnostic> errors_;
  ExitStatus status_ = ExitStatus::Done;
};

ExitStatus install(const CommandLine& line) { return Installation(line).run(); }

}  // namespace

constexpr Command kDepsCommand{"cvm deps",
                               "install [SOURCE...]",
                               "Download Flow's system contracts, and the dependencies of flow.json.\n"
                               "Each SOURCE is added first: NETWORK://ADDRESS.Name, all of "
                               "NETWORK://ADDRESS, or a core contract's name.\n"
                               "`cvm dependencies` is the same. No other command uses the network.",
                               kFlags,
                               install,
                               "dependencies"};

}  // namespace cvm
