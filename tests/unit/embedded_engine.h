// The C API behind owning handles, for the tests that use it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "include/cvm.h"
#include "tests/unit/catch.h"

namespace cvm {

struct Answer {
  cvm_status status;
  std::shared_ptr<cvm_report> report;
  std::shared_ptr<cvm_program> program;  // If the call made one.

  /// A script's result, or the code of what went wrong; empty for a transaction that succeeded.
  std::string outcome() const {
    if (status == CVM_REJECTED) return cvm_report_diagnostic(report.get(), 0)->code;
    if (const cvm_message* error = cvm_report_error(report.get())) return error->code;
    const char* result = cvm_report_result(report.get());
    return result != nullptr ? result : "";
  }
};

/// Calls `call` with the places for a program and a report.
template <class Call>
Answer answerOf(const Call& call) {
  cvm_program* program = nullptr;
  cvm_report* report = nullptr;
  const cvm_status status = call(&program, &report);
  return {status, {report, cvm_report_free}, {program, cvm_program_free}};
}

inline std::string jsonInt(long number) {
  return R"({"type":"Int","value":")" + std::to_string(number) + R"("})";
}

/// A script whose `main` gives an Int.
inline std::string scriptOf(const std::string& body) {
  return "access(all) fun main(): Int {\n" + body + "\n}";
}

class EmbeddedEngine {
 public:
  explicit EmbeddedEngine(unsigned flags = 0, const char* statePath = nullptr) {
    REQUIRE(cvm_engine_new(statePath, flags, &engine_, nullptr) == CVM_OK);
  }
  ~EmbeddedEngine() { cvm_engine_free(engine_); }
  EmbeddedEngine(const EmbeddedEngine&) = delete;
  EmbeddedEngine& operator=(const EmbeddedEngine&) = delete;

  operator cvm_engine*() const { return engine_; }

  Answer compile(const std::string& source, const char* name = "main.cdc") const {
    return answerOf([&](cvm_program** program, cvm_report** report) {
      return cvm_compile(engine_, name, source.data(), source.size(), program, report);
    });
  }
  /// Gives `compiled` itself if that has no program.
  Answer run(const Answer& compiled, const char* arguments = nullptr,
             std::vector<uint64_t> signers = {}) const {
    if (compiled.status != CVM_OK) return compiled;
    return answerOf([&](cvm_program** /*program*/, cvm_report** report) {
      return cvm_run(engine_, compiled.program.get(), arguments, signers.data(), signers.size(), report);
    });
  }
  Answer deploy(const std::string& source) const {
    return answerOf([&](cvm_program** /*program*/, cvm_report** report) {
      return cvm_deploy(engine_, 1, "contract.cdc", source.data(), source.size(), nullptr, report);
    });
  }
  std::string outcomeOf(const std::string& source) const { return run(compile(source)).outcome(); }

 private:
  cvm_engine* engine_ = nullptr;
};

}  // namespace cvm
