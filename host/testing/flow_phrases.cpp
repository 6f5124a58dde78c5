#include "host/testing/flow_phrases.h"

#include <vector>

namespace cvm {
namespace {

struct Phrase {
  std::string_view code;
  std::string_view when;  // Words of our message that tell the errors of one code apart.
  std::string_view text;  // `{0}` is the first thing that our message has in backquotes, and so on.
};

constexpr Phrase kPhrases[] = {
    // Aborts.
    {"argument-not-importable", "", "argument type is not importable"},
    {"array-slice-indices", "", "slice indices are out of bounds"},
    {"computation-limit", "", "[Error Code: 1110] computation exceeds limit"},
    {"container-mutated-during-iteration", "", "resource container modified during iteration"},
    {"duplicate-attachment", "", "cannot attach, as it already exists on that value"},
    {"failure", "there is already a contract", "cannot overwrite existing contract"},
    {"failure", " to update", "cannot update non-existing contract"},
    {"failure", "there is no contract", "failed to load contract"},
    {"failure", "so the contract must be deployed", "failed to load contract"},
    {"failure", "cannot be deployed as", "the name argument must match"},
    {"failure", "the code to deploy must hold", "must declare exactly one contract"},
    {"failure", "too few arguments", "invalid argument count, too few arguments"},
    {"failure", "too many arguments", "invalid argument count, too many arguments"},
    {"failure", "borrowed only without entitlements", "cannot borrow a reference with an authorization"},
    {"failure", "has been deleted", "controller is deleted"},
    {"failure", "`modulo` of zero", "modulo argument cannot be zero"},
    {"inclusive-range-construction", "", "InclusiveRange construction failed"},
    {"invalid-contract-argument", "", "invalid argument at index"},
    {"invalid-contract-deployment", "is new, and stored", "found new field"},
    {"invalid-contract-deployment", "must keep its type", "mismatching field"},
    {"invalid-contract-deployment", "must go on conforming", "conformances do not match"},
    {"invalid-entry-point-parameter-count", "", "entry point parameter count mismatch"},
    {"invalid-hex-length", "", "hex string has non-even length"},
    {"invalid-transaction-authorizer-count", "", "authorizer count mismatch for transaction"},
    {"invalidated-resource-reference", "", "has been moved or destroyed after taking the reference"},
    {"memory-limit", "", "memory usage exceeds limit"},
    {"resource-loss", "loss of resource",
     "resource loss: attempting to assign to non-nil resource-typed value"},
    {"rlp-decode-list", "ends in the middle", "incomplete input"},
    {"rlp-decode-list", "no input", "input data is empty"},
    {"rlp-decode-list", "more bytes follow", "extra trailing bytes"},
    {"rlp-decode-string", "ends in the middle", "incomplete input"},
    {"rlp-decode-string", "no input", "input data is empty"},
    {"rlp-decode-string", "more bytes follow", "extra trailing bytes"},
    {"string-slice-indices", "", "string slice indices are out of bounds"},
    {"value-not-exportable", "", "cannot be exported"},

    // Static errors, which a suite provokes to show that an account cannot reach something.
    {"assignment-to-constant-member", "", "cannot assign to constant member: `{0}`"},
    {"invalid-access", "", "access denied: cannot access `{0}` because {kind} requires `{1}` authorization"},
    {"invalid-assignment-access", "", "cannot assign to `{0}`"},
    {"invalid-resource-creation", "", "cannot create resource type outside of containing contract"},
    {"not-declared", "find the type", "cannot find type in this scope: `{0}`"},
    {"not-declared", "find the value", "cannot find variable in this scope: `{0}`"},
    {"not-declared-member", "", "value of type `{0}` has no member `{1}`"},
    {"resource-loss", "", "loss of resource"},
    {"resource-use-after-invalidation", "", "use of previously moved resource"},
    {"type-mismatch", "", "mismatched types"},
    {"unauthorized-reference-assignment", "", "invalid assignment"},
};

/// An access modifier gives what is in its parentheses.
std::vector<std::string_view> quotedPartsOf(std::string_view message) {
  constexpr std::string_view kAccess = "access(";
  std::vector<std::string_view> parts;
  for (size_t open = message.find('`'); open != std::string_view::npos;) {
    const size_t close = message.find('`', open + 1);
    if (close == std::string_view::npos) break;
    std::string_view part = message.substr(open + 1, close - open - 1);
    if (part.starts_with(kAccess)) part = part.substr(kAccess.size(), part.size() - kAccess.size() - 1);
    parts.push_back(part);
    open = message.find('`', close + 1);
  }
  return parts;
}

std::string filledIn(std::string_view pattern, const Diagnostic& error) {
  std::string text(pattern);
  const auto fill = [&text](const std::string& blank, std::string_view words) {
    if (const size_t place = text.find(blank); place != std::string::npos)
      text.replace(place, blank.size(), words);
  };
  const bool isCalled = error.place.after.starts_with('(') || error.place.after.starts_with('<');
  fill("{kind}", isCalled ? "function" : "field");
  size_t index = 0;
  for (const std::string_view part : quotedPartsOf(error.message))
    fill("{" + std::to_string(index++) + "}", part);
  return text;
}

}  // namespace

std::string flowPhraseFor(const Diagnostic& error) {
  for (const Phrase& phrase : kPhrases) {
    if (phrase.code == error.code && error.message.find(phrase.when) != std::string::npos)
      return filledIn(phrase.text, error);
  }
  return {};
}

}  // namespace cvm
