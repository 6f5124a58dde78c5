// `cvm deploy`: adds a contract to an account, or updates it.
#include "host/files.h"
#include "host/ledger/deployment.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/commands/commands.h"

namespace cvm {
namespace {

constexpr std::array kFlags = {&kJson,           &kRelaxedAccess, &kNoOptimization, &kImportFolder,
                               &kState,          &kSigner,        &kArgumentsJson,  &kSeed,
                               &kMaxComputation, &kMaxMemory,     &kMaxDepth};

ExitStatus deploy(const CommandLine& line) {
  const std::string& path = line.file();
  const Invocation invocation = invocationOf(line);
  if (invocation.signers.size() != 1)
    throw UsageError("name the one account to deploy to, as in --signer 0x1");
  if (path.ends_with(".cbc")) throw UsageError("a ledger holds source code, so deploy the .cdc file");
  std::string content = readFile(path);
  Engine engine(runningOptions(line));
  const Report report =
      deployContract(engine, invocation.signers.front(), path, std::move(content), invocation);
  return showReport(report, line.has(kJson));
}

}  // namespace

constexpr Command kDeployCommand{
    "cvm deploy", "FILE.cdc [ARG...]",
    "Add a contract to the account of --signer, or update the one of that name.\n"
    "Each ARG goes to the contract's initialiser, which an update does not run.",
    kFlags, deploy};

}  // namespace cvm
