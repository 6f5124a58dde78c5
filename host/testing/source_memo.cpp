#include "host/testing/source_memo.h"

#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/render.h"
#include "host/support/files.h"
#include "runtime/text/unicode.h"

namespace cvm {

const std::string& SourceMemo::read(const std::string& path) {
  std::string bytes = readFile(path);
  File& file = files_[path];
  if (file.bytes == bytes) return file.text;
  std::vector<Diagnostic> problems;
  const Source source = decodeSource(path, bytes, problems);
  if (!problems.empty())
    throw FileError("cannot read '" + printable(path) + "': " + problems.front().message);
  file.text = normalize(source.text());
  file.bytes = std::move(bytes);
  return file.text;
}

const ParsedSource& SourceMemo::parse(const std::string& path, const std::string& text) {
  std::unique_ptr<ParsedSource>& tree = trees_[path];
  if (tree == nullptr || tree->source().text() != text) tree = std::make_unique<ParsedSource>(path, text);
  return *tree;
}

}  // namespace cvm
