// Where one test file runs: an engine for the test's own code, beside the chain that it drives.
//
// The whole file is one long script on the chain's store. So it reads each contract and stored value once, on
// first use, and whatever it does to them stays in its own copy.
#pragma once

#include "host/testing/source_memo.h"
#include "host/testing/test_chain.h"

namespace cvm {

class TestBed final : private TestBackend, private LedgerHooks {
 public:
  /// The project is the one that `options` names, if any. `trace` may be null.
  TestBed(const std::string& testPath, const EngineOptions& options, SourceMemo& sources, CallTrace* trace);

  /// The test must be checked inside its run, where the contracts that it will deploy can be imported.
  Engine& engine() { return engine_; }
  Engine& chainEngine() { return chain_.engine(); }
  TestChain& chain() override { return chain_; }

  /// Whether `Test.assume` has been given false since this was last called.
  bool takeDiscard() { return std::exchange(isDiscarded_, false); }
  /// Why the test's own code has aborted, for its report.
  std::string explain(const Abort& abort);
  void forgetLastScript() { lastScriptError_.reset(); }
  /// The files that have been read or looked for, besides those that are imported.
  const std::set<std::string>& filesSought() const { return directory_.filesSought(); }

 private:
  struct FileRead {
    std::string path;
    std::string text;
  };

  TestOutcome executeScript(std::string_view code, const TestArguments& arguments, Value& result) override;
  TestOutcome deployContract(std::string_view name, std::string_view path,
                             const TestArguments& arguments) override;
  std::vector<Value> events(const Type* type) override;
  std::string searchableText(const Abort& abort) override;
  std::optional<std::string> textForTrace(const Value& value) override;
  void discardRun() override { isDiscarded_ = true; }
  std::string readFile(std::string_view path) override;

  TestBackend* testBackend() override { return this; }
  uint64_t balanceOf(uint64_t address) override { return chain_.readBalance(address); }
  std::optional<Importer::Result> findImport(const ImportDecl& declaration, std::string_view name,
                                             const Program& importer) override;
  void supplyContract(uint64_t address, std::string_view name) override {
    chain_.findContract({address, name});
  }
  std::string sourcePath(const DeployedName& name, std::string_view code) override {
    return chain_.sourcePath(name, code);
  }

  TestOutcome deployFile(std::string_view name, std::string_view path, const std::string& arguments);
  /// A path as the test wrote it: from the test's folder, or else from the working directory.
  std::string locate(std::string_view path);
  /// Throws FileError.
  const std::string& readSource(const std::string& path);
  Value decode(const ExportedValue& value);

  SourceMemo& sources_;
  CallTrace* trace_;
  std::string testFolder_;
  ContractDirectory directory_;
  TestChain chain_;
  Engine engine_;
  Ledger& ledger_;
  /// By the path as the test wrote it. Helpers read a transaction again each time that they send it.
  std::map<std::string, FileRead, std::less<>> filesRead_;
  std::optional<std::string> lastScriptError_;
  bool isDiscarded_ = false;
};

}  // namespace cvm
