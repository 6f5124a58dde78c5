// Keeps the generated part of a page of the manual in step with the table that it is made from.
#pragma once

#include <cstdlib>

#include "host/support/files.h"
#include "tests/unit/catch.h"

namespace cvm {

/// Checks what follows the marker in a page. With CVM_REGENERATE set, it writes `expected` there first.
inline void checkGeneratedText(const std::string& page, const std::string& expected) {
  const std::string marker = "<!-- Generated from here on: CVM_REGENERATE=1 build/bin/unit_tests -->\n\n";
  const std::string path = CVM_SOURCE_DIR "/" + page;
  const std::string text = readFile(path);
  REQUIRE(text.find(marker) != std::string::npos);
  const std::string current = text.substr(0, text.find(marker)) + marker + expected;
  if (std::getenv("CVM_REGENERATE") != nullptr) replaceFile(path, current);
  INFO(page << " is out of date; run the unit tests with CVM_REGENERATE=1");
  CHECK((readFile(path) == current));
}

}  // namespace cvm
