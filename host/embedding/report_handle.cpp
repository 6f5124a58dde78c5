// The `cvm_report_*` functions.
#include "host/embedding/report_handle.h"

#include "compiler/diagnostics/render.h"

namespace cvm {
namespace {

cvm_message messageOf(const Diagnostic& diagnostic) {
  const Excerpt& place = diagnostic.place;
  const bool hasPlace = !place.path.empty();
  return {diagnostic.severity == Severity::Error ? CVM_SEVERITY_ERROR : CVM_SEVERITY_WARNING,
          diagnostic.code.c_str(),
          diagnostic.message.c_str(),
          place.path.c_str(),
          hasPlace ? place.position.line : 0,
          hasPlace ? place.position.column : 0};
}

std::string explain(const Report& report) {
  std::string text;
  const auto add = [&text](const std::string& part) { text.append(text.empty() ? "" : "\n").append(part); };
  for (const Diagnostic& diagnostic : report.diagnostics) add(render(diagnostic, Colour::Off));
  if (report.failure) add(render(report.failure->diagnostic, Colour::Off) + traceText(report.failure->stack));
  return text;
}

template <class Item>
const Item* itemAt(const std::vector<Item>& items, size_t index) {
  return index < items.size() ? &items[index] : nullptr;
}

const char* textAt(const std::vector<std::string>& texts, size_t index) {
  return index < texts.size() ? texts[index].c_str() : nullptr;
}

const char* writeOnce(std::optional<std::string>& text, const Report& report,
                      std::string (*write)(const Report&)) noexcept try {
  if (!text) text = write(report);
  return text->c_str();
} catch (const std::exception&) {
  return nullptr;
}

}  // namespace
}  // namespace cvm

cvm_status cvm_report::fill(cvm::Report outcome) {
  *this = {.report = std::move(outcome)};
  try {
    for (const cvm::Diagnostic& each : report.diagnostics) diagnostics.push_back(cvm::messageOf(each));
  } catch (const std::bad_alloc&) {
    if (!report.succeeded()) throw;  // Otherwise only warnings are lost.
  }
  if (!report.failure) return report.succeeded() ? CVM_OK : CVM_REJECTED;
  error = cvm::messageOf(report.failure->diagnostic);
  for (const cvm::StackFrame& frame : report.failure->stack) {
    frames.push_back({frame.function.c_str(), frame.file.c_str(), frame.line, frame.column});
  }
  return CVM_ABORTED;
}

const char* cvm_report_result(const cvm_report* report) {
  return report != nullptr && report->report.result ? report->report.result->c_str() : nullptr;
}

const char* cvm_report_log(const cvm_report* report, size_t index) {
  return report != nullptr ? cvm::textAt(report->report.logs, index) : nullptr;
}

const char* cvm_report_event(const cvm_report* report, size_t index) {
  return report != nullptr ? cvm::textAt(report->report.events, index) : nullptr;
}

const cvm_message* cvm_report_diagnostic(const cvm_report* report, size_t index) {
  return report != nullptr ? cvm::itemAt(report->diagnostics, index) : nullptr;
}

const cvm_message* cvm_report_error(const cvm_report* report) {
  return report != nullptr && report->error ? &*report->error : nullptr;
}

const cvm_frame* cvm_report_frame(const cvm_report* report, size_t index) {
  return report != nullptr ? cvm::itemAt(report->frames, index) : nullptr;
}

uint64_t cvm_report_computation(const cvm_report* report) {
  return report != nullptr ? report->report.computation : 0;
}

const char* cvm_report_json(cvm_report* report) {
  if (report == nullptr) {
    return R"({"diagnostics":[],"result":null,"logs":[],"events":[],"error":null,"computation":0})";
  }
  return cvm::writeOnce(report->json, report->report, cvm::toJson);
}

const char* cvm_report_explain(cvm_report* report) {
  return report != nullptr ? cvm::writeOnce(report->explanation, report->report, cvm::explain) : "";
}

void cvm_report_free(cvm_report* report) { delete report; }
