// Completes a name. After a dot, the checker types the expression before it; nothing is run.
#include <algorithm>

#include "compiler/diagnostics/spelling.h"
#include "host/session/session.h"

namespace cvm {
namespace {

constexpr std::string_view kKeywords[] = {
    "access", "attach",  "attachment", "auth",  "break",       "case",   "continue", "contract",
    "create", "destroy", "else",       "emit",  "entitlement", "enum",   "event",    "false",
    "for",    "from",    "fun",        "guard", "if",          "import", "init",     "interface",
    "let",    "mapping", "nil",        "post",  "pre",         "remove", "resource", "return",
    "self",   "struct",  "switch",     "true",  "var",         "view",   "while"};

class Completions final : public NameCandidates {
 public:
  explicit Completions(std::string_view prefix) : prefix_(prefix) {}

  void consider(std::string_view candidate) override {
    if (candidate.starts_with(prefix_) && !candidate.empty() && lastWordOf(candidate) == candidate)
      names_.emplace_back(candidate);
  }

  std::vector<std::string> sorted() && {
    std::sort(names_.begin(), names_.end());
    names_.erase(std::unique(names_.begin(), names_.end()), names_.end());
    return std::move(names_);
  }

 private:
  std::string_view prefix_;
  std::vector<std::string> names_;
};

bool isNameByte(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/// Where the string that ends at `quote` opens, or zero.
size_t openingQuote(std::string_view text, size_t quote) {
  while (quote > 0) {
    if (text[--quote] == '"' && (quote == 0 || text[quote - 1] != '\\')) break;
  }
  return quote;
}

/// The end of `text` that is a chain of names, calls, indices and literals, as in `a.b<T>(c)[0]!`. The line
/// is unfinished, so the parser cannot say; a wrong guess only fails to check.
std::string_view lastOperandOf(std::string_view text) {
  size_t depth = 0;
  size_t typeDepth = 0;
  size_t start = text.size();
  for (; start > 0; --start) {
    const char c = text[start - 1];
    const bool isCalled = start < text.size() && text[start] == '(';
    if (c == '"') {
      start = openingQuote(text, start - 1) + 1;
    } else if (c == ')' || c == ']' || c == '}') {
      ++depth;
    } else if (c == '(' || c == '[' || c == '{') {
      if (depth-- == 0) break;
    } else if (depth == 0 && c == '>' && (isCalled || typeDepth > 0)) {
      ++typeDepth;
    } else if (depth == 0 && c == '<' && typeDepth > 0) {
      --typeDepth;
    } else if (depth + typeDepth == 0 && !isNameByte(c) && c != '.' && c != '!' && c != '?') {
      break;
    }
  }
  return text.substr(std::min(text.find_first_not_of("!?", start), text.size()));
}

}  // namespace

std::string_view lastWordOf(std::string_view text) {
  return text.substr(
      static_cast<size_t>(text.rend() - std::find_if_not(text.rbegin(), text.rend(), isNameByte)));
}

std::vector<std::string> Session::complete(std::string_view line) {
  const std::string_view word = lastWordOf(line);
  const std::string_view before = line.substr(0, line.size() - word.size());
  const bool isChained = before.ends_with("?.");
  const bool isMember = before.ends_with('.');
  const std::string_view receiver =
      isMember ? lastOperandOf(before.substr(0, before.size() - (isChained ? 2 : 1))) : "";
  // No real input has this line, so no message will take its excerpt from here.
  const Program& asked = check({std::string(receiver), INT32_MAX}, Purpose::Ask);
  if (asked.hasErrors) return {};

  Completions names(word);
  const std::span<Stmt*> statements = asked.checked->syntax.statements;
  if (!isMember) {
    engine_.compiler().context().considerSessionNames(names);
    for (const std::string_view keyword : kKeywords) names.consider(keyword);
  } else if (statements.size() == 1 && statements.front()->is<ExpressionStmt>()) {
    engine_.compiler().context().considerMembersOf(*statements.front()->as<ExpressionStmt>().value, isChained,
                                                   names);
  }
  return std::move(names).sorted();
}

}  // namespace cvm
