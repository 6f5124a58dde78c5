// Says which file a piece of running code came from, so that breakpoints and frames can name it.
//
// The path that a module records is not enough. A contract in a ledger has no path, though its file may be at
// hand; and the path of a .cbc's source may hold something else by now. So code belongs to a file when the
// two have the same lines, apart from the imports, which deploying rewrites. Other code is known by its own
// text.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

namespace cvm {

struct SourceText;

struct SourceFile {
  uint32_t number;   // From one.
  std::string name;  // For people: a short path, or a contract's identifier.
  std::string path;  // Absolute; empty for code that has no file.
  std::string text;

  /// Whether it is one of the programs inside cvm, such as the `Test` contract.
  bool isBuiltIn() const;
};

/// What it gives lives as long as it does.
class SourceFiles {
 public:
  /// Throws FileError.
  const SourceFile& open(const std::string& path);
  const SourceFile& of(const SourceText& source);
  /// Null if there is none.
  const SourceFile* withNumber(uint64_t number) const;
  const std::deque<SourceFile>& all() const { return files_; }

  /// Reads the files again, for a new run.
  void reload();
  /// `of` goes by the address of its argument, so this must be called before one may be reused.
  void forgetModules() { bySource_.clear(); }

 private:
  const SourceFile& identify(const SourceText& source);

  std::deque<SourceFile> files_;
  std::unordered_map<const SourceText*, const SourceFile*> bySource_;
};

}  // namespace cvm
