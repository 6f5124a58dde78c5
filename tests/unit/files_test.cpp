// Whole-file reading and atomic replacement.
#include "host/support/files.h"

#include "tests/unit/catch.h"
#include "tests/unit/temporary_folder.h"

namespace cvm {

TEST_CASE("a replaced file has the new content, and no draft is left") {
  const TemporaryFolder folder;
  const std::string path = folder.file("out.cbc");
  replaceFile(path, "old");
  replaceFile(path, std::string(10'000, 'x'));
  CHECK(readFile(path) == std::string(10'000, 'x'));
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("replacing a symbolic link changes its target") {
  const TemporaryFolder folder;
  replaceFile(folder.file("target"), "old");
  std::filesystem::create_symlink("target", folder.file("link"));
  replaceFile(folder.file("link"), "new");
  CHECK(readFile(folder.file("target")) == "new");
  CHECK(isSameFile(folder.file("link"), folder.file("target")));
}

TEST_CASE("file errors name the file and the cause") {
  const TemporaryFolder folder;
  CHECK_THROWS_WITH(readFile(folder.file("absent")), containsText("absent: No such file"));
  CHECK_THROWS_WITH(readFile(folder.path()), containsText("Is a directory"));
  CHECK_THROWS_WITH(replaceFile(folder.file("absent/out"), "x"), containsText("out: No such file"));
}

TEST_CASE("a stem is the name without folders and extension") {
  CHECK(stemOf("a.b/name.test.cdc") == "name.test");
  CHECK(stemOf("name") == "name");
  CHECK(stemOf("dir/.hidden") == ".hidden");
}

}  // namespace cvm
