// Formats messages and collects them. The only file of the compiler that includes fmt.
#include "compiler/diagnostics/diagnostics.h"

#define FMT_HEADER_ONLY
#include <fmt/args.h>
#include <fmt/format.h>

#include <algorithm>

#include "runtime/text/unicode.h"
#include "runtime/type.h"

namespace cvm {
namespace {

constexpr size_t kMaxArgumentBytes = 400;

bool precedes(Position a, Position b) { return std::pair(a.line, a.column) < std::pair(b.line, b.column); }

}  // namespace

MessageArgument::MessageArgument(std::string_view text) : text_(abbreviate(text, kMaxArgumentBytes)) {}

MessageArgument::MessageArgument(const Type* type) : MessageArgument(displayName(type)) {}

MessageArgument::MessageArgument(uint64_t count) : text_(std::to_string(count)) {}

std::string formatMessage(std::string_view message, MessageArguments arguments) {
  fmt::dynamic_format_arg_store<fmt::format_context> store;
  for (const MessageArgument& argument : arguments) store.push_back(std::string_view(argument.text()));
  try {
    return fmt::vformat(message, store);
  } catch (const fmt::format_error&) {
    // Text that was built elsewhere may quote braces of the program; it is then meant literally.
    return std::string(message);
  }
}

DiagnosticBuilder& DiagnosticBuilder::addLabel(const Source& source, SourceRange range,
                                               std::string_view message, MessageArguments arguments) {
  if (diagnostic_ != nullptr) {
    diagnostic_->labels.push_back({Excerpt::of(source, range), formatMessage(message, arguments)});
  }
  return *this;
}

DiagnosticBuilder& DiagnosticBuilder::addHelp(std::string_view message, MessageArguments arguments) {
  if (diagnostic_ != nullptr) diagnostic_->help.push_back(formatMessage(message, arguments));
  return *this;
}

DiagnosticBuilder Diagnostics::add(SourceRange range, const DiagnosticInfo& info,
                                   MessageArguments arguments) {
  diagnostics_.push_back({.severity = info.severity,
                          .code = std::string(info.code),
                          .message = formatMessage(info.message, arguments),
                          .place = Excerpt::of(*source_, range)});
  return {*source_, &diagnostics_.back()};
}

void Diagnostics::retract(SourceRange range) {
  // The error that takes their place would not be kept.
  if (isFull()) return;
  const Position begin = source_->position(range.begin);
  const Position end = source_->position(range.end);
  std::erase_if(diagnostics_, [&](const Diagnostic& diagnostic) {
    return !precedes(diagnostic.place.position, begin) && precedes(diagnostic.place.position, end);
  });
}

std::vector<Diagnostic> Diagnostics::take() {
  std::stable_sort(diagnostics_.begin(), diagnostics_.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return precedes(a.place.position, b.place.position);
  });
  return std::exchange(diagnostics_, {});
}

}  // namespace cvm
