// The positions of a function's instructions, as a file holds them: apart from the code, each as a step from
// the one before. Most take one byte, since neighbours are usually on one line.
//
//   ...ddddd0                        the same line, and the column moves by d
//   ...dddd01, column                the line moves by d
//   ...oooo11, line, column          the code comes from origin o
//
// An *origin* is a source file and, for inlined code, the call that it was inlined at. A module lists them
// once.
#pragma once

#include "vm/bytecode/archive.h"

namespace cvm {

class LineTableWriter {
 public:
  explicit LineTableWriter(const Module& module);

  void writeOrigins(ArchiveWriter& out) const;
  /// Functions must be written in the order in which they will be read.
  void write(ArchiveWriter& out, std::span<const Instruction> code);

 private:
  const Module& module_;
  std::vector<uint32_t> originOf_;  // By position.
  std::vector<uint32_t> origins_;   // A position that each is the origin of.
  CodePosition last_;
  uint32_t lastOrigin_ = 0;
};

/// Adds to Module::positions as it reads.
class LineTableReader {
 public:
  LineTableReader(ArchiveReader& in, Module& module);

  void read(ArchiveReader& in, std::span<Instruction> code);

 private:
  CodePosition readPlace(ArchiveReader& in, uint64_t origin) const;

  Module& module_;
  std::vector<CodePosition> origins_;
  CodePosition last_;
};

}  // namespace cvm
