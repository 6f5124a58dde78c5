// How diagnostics are declared and reported.
//
// Each area lists its diagnostics in a table, AREA/errors.def, and includes that table inside
// `namespace cvm` in AREA/errors.h. A row gives a name, a stable code (which rows may share), a message
// in the syntax of fmt, and the types of the message's arguments:
//
//   CVM_ERROR(kUseAfterMove, "resource-use-after-invalidation", "`{0}` is used after it was moved", Text)
//
//   diagnostics.report(use, kUseAfterMove, name).label(move, "moved here").help("use `&{0}`", name);
//
// tests/cli/error_reference.py reads the same tables to write docs/errors.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "compiler/diagnostics/diagnostic.h"
#include "compiler/diagnostics/source.h"

namespace cvm {

struct Type;

/// The types that a row may give its arguments.
namespace argument {
using Text = std::string_view;
using TypeName = const Type*;  // Shown as a programmer writes it.
using Count = uint64_t;
}  // namespace argument

struct DiagnosticInfo {
  Severity severity;
  std::string_view code;
  std::string_view message;
};

template <class... Arguments>
struct DiagnosticKind : DiagnosticInfo {};

#define CVM_DIAGNOSTIC(severity, name, code, message, ...)                    \
  inline constexpr auto name = [] {                                           \
    using namespace ::cvm::argument;                                          \
    return ::cvm::DiagnosticKind<__VA_ARGS__>{{severity, (code), (message)}}; \
  }();
#define CVM_ERROR(name, code, message, ...) \
  CVM_DIAGNOSTIC(::cvm::Severity::Error, name, code, message, __VA_ARGS__)
#define CVM_WARNING(name, code, message, ...) \
  CVM_DIAGNOSTIC(::cvm::Severity::Warning, name, code, message, __VA_ARGS__)

/// An argument of a message, as text. A very long one is shortened.
class MessageArgument {
 public:
  explicit MessageArgument(std::string_view text);
  explicit MessageArgument(const Type* type);
  explicit MessageArgument(uint64_t count);

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

using MessageArguments = std::initializer_list<MessageArgument>;

/// Replaces `{0}`, `{1}`... by the arguments, and `{{` and `}}` by single braces.
std::string formatMessage(std::string_view message, MessageArguments arguments);

/// Adds to the diagnostic just reported. Valid until the next report.
class DiagnosticBuilder {
 public:
  /// Points to a second place in the same file.
  template <class... Arguments>
  DiagnosticBuilder& label(SourceRange range, std::string_view message, const Arguments&... arguments) {
    return addLabel(*source_, range, message, {MessageArgument(arguments)...});
  }

  /// Points to a place in any file.
  template <class... Arguments>
  DiagnosticBuilder& label(const Source& source, SourceRange range, std::string_view message,
                           const Arguments&... arguments) {
    return addLabel(source, range, message, {MessageArgument(arguments)...});
  }

  /// Says what to do about it.
  template <class... Arguments>
  DiagnosticBuilder& help(std::string_view message, const Arguments&... arguments) {
    return addHelp(message, {MessageArgument(arguments)...});
  }

  /// Adds "did you mean `name`?", unless `name` is empty; see spelling.h.
  DiagnosticBuilder& suggest(std::string_view name) {
    return name.empty() ? *this : help("did you mean `{0}`?", name);
  }

 private:
  friend class Diagnostics;

  DiagnosticBuilder(const Source& source, Diagnostic* diagnostic)
      : source_(&source), diagnostic_(diagnostic) {}

  DiagnosticBuilder& addLabel(const Source& source, SourceRange range, std::string_view message,
                              MessageArguments arguments);
  DiagnosticBuilder& addHelp(std::string_view message, MessageArguments arguments);

  const Source* source_;
  Diagnostic* diagnostic_;  // Null if the report was dropped.
};

/// Collects the diagnostics of one file, in the order in which they are reported.
class Diagnostics {
 public:
  /// Errors beyond this many are counted but not kept, and so are warnings.
  static constexpr size_t kMaxKept = 200;

  explicit Diagnostics(const Source& source) : source_(&source) {}

  template <class... Arguments>
  DiagnosticBuilder report(SourceRange range, const DiagnosticKind<Arguments...>& kind,
                           std::type_identity_t<Arguments>... arguments) {
    if (!admit(kind.severity)) return {*source_, nullptr};
    return add(range, kind, {MessageArgument(arguments)...});
  }

  /// Drops what was reported about a stretch of text. The errors still count.
  void retract(SourceRange range);

  const Source& source() const { return *source_; }
  size_t errorCount() const { return errorCount_; }
  bool hasErrors() const { return errorCount_ != 0; }
  /// Whether further errors are dropped, so that work spent on describing them is wasted.
  bool isFull() const { return errorCount_ >= kMaxKept; }

  const std::vector<Diagnostic>& all() const { return diagnostics_; }
  /// Hands over the diagnostics, ordered by their place in the file.
  std::vector<Diagnostic> take();

 private:
  bool admit(Severity severity) {
    return ++(severity == Severity::Error ? errorCount_ : warningCount_) <= kMaxKept;
  }
  DiagnosticBuilder add(SourceRange range, const DiagnosticInfo& info, MessageArguments arguments);

  const Source* source_;
  std::vector<Diagnostic> diagnostics_;
  size_t errorCount_ = 0;
  size_t warningCount_ = 0;
};

}  // namespace cvm
