// An engine that can stay in a process for ever, whatever number of programs pass through it.
//
// An Engine frees programs only when it is destroyed. So here a compiled program is just its bytecode, the
// ledger's store stands apart, and the Engine between them is a cache: it is dropped when most of what it
// holds is no longer needed, when a setting changes, or when an exception may have left it half changed.
#pragma once

#include "host/embedding/engine_cache.h"

namespace cvm {

class ResidentEngine {
 public:
  using Compiled = EngineCache::Compiled;

  /// Opens the ledger, or throws FileError.
  explicit ResidentEngine(EngineOptions options);

  /// For a change to anything but the limits or the ledger.
  EngineOptions& changeOptions();
  const Limits& limits() const { return options_.limits; }
  void setLimits(const Limits& limits);

  /// Null if the program has errors. Either way, the report takes its diagnostics.
  Compiled compile(const std::string& path, std::string source, Report& report);
  Compiled load(const std::string& path, std::string_view bytecode, Report& report);

  /// Neither throws once a transaction is committed. A report has errors or a failure, never both.
  Report run(const Compiled& program, const Invocation& invocation);
  Report deploy(uint64_t address, const std::string& path, std::string source, const Invocation& arguments);

  /// Calls foreign code from inside one of the above, on the stack that they were called on.
  void callOut(const std::function<void()>& work);
  void dropCache() noexcept { cache_.reset(); }

 private:
  /// The cache, made ready for one more call.
  EngineCache& prepare();
  Compiled keep(const std::string& path, Program& program, Report& report);
  Report conclude(Report report) noexcept;

  EngineOptions options_;
  std::unique_ptr<EngineCache> cache_;
};

}  // namespace cvm
