// Bracketed paste. When asked to, a terminal puts marks around pasted text, so that the tabs and other
// characters in it can be told from keys that ask for something.
#pragma once

#include <string>

namespace cvm {

/// The first mark, as libedit spells a key.
inline constexpr const char* kPasteStartKey = "\\e[200~";

/// The terminal marks pastes for as long as this lives, so one that arrives during a run is marked too.
class PasteMarking {
 public:
  PasteMarking();
  ~PasteMarking();
  PasteMarking(const PasteMarking&) = delete;
  PasteMarking& operator=(const PasteMarking&) = delete;
};

/// Reads standard input from after the first mark through the second. Line ends become `\n`.
std::string readPaste();

}  // namespace cvm
