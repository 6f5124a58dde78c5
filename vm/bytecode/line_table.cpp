// Origin zero is the module's own source, and is not listed.
#include "vm/bytecode/line_table.h"

#include <map>
#include <tuple>

namespace cvm {
namespace {

enum Move : uint8_t { kSameLine = 0, kOtherLine = 1, kOtherOrigin = 3 };

}  // namespace

LineTableWriter::LineTableWriter(const Module& module)
    : module_(module), originOf_(module.positions.size()), origins_(1) {
  std::vector<bool> isUsed(module.positions.size());
  for (const Function& function : module.functions) {
    for (const Instruction& each : function.code) {
      if (each.position < isUsed.size()) isUsed[each.position] = true;
    }
  }
  // A call comes before the code that was inlined at it.
  for (size_t index = isUsed.size(); index-- > 0;) {
    if (isUsed[index] && module.positions[index].caller < index)
      isUsed[module.positions[index].caller] = true;
  }
  using Key = std::tuple<uint32_t, uint32_t, uint32_t>;
  std::map<Key, uint32_t> known{{{0, kNoIndex, kNoIndex}, 0}};
  for (uint32_t index = 0; index < isUsed.size(); ++index) {
    const CodePosition& position = module.positions[index];
    if (!isUsed[index] || (position.source == 0 && position.caller == kNoIndex)) continue;
    const auto [origin, isNew] =
        known.try_emplace({position.source, position.caller, position.function}, origins_.size());
    if (isNew) origins_.push_back(index);
    originOf_[index] = origin->second;
  }
}

void LineTableWriter::writeOrigins(ArchiveWriter& out) const {
  out.field(uint64_t{origins_.size() - 1});
  for (const uint32_t index : std::span(origins_).subspan(1)) {
    const CodePosition& position = module_.positions[index];
    const bool isInlined = position.caller < index && position.function != kNoIndex;
    out.field(position.source);
    out.optionalIndex(isInlined ? position.function : kNoIndex);
    if (!isInlined) continue;
    const CodePosition& call = module_.positions[position.caller];
    for (const uint32_t part : {originOf_[position.caller], call.line, call.column}) out.field(part);
  }
}

void LineTableWriter::write(ArchiveWriter& out, std::span<const Instruction> code) {
  for (const Instruction& each : code) {
    const bool exists = each.position < originOf_.size();
    const CodePosition next = exists ? module_.positions[each.position] : last_;
    const uint32_t origin = exists ? originOf_[each.position] : lastOrigin_;
    if (origin != lastOrigin_) {
      out.field(uint64_t{origin} << 2 | kOtherOrigin);
      out.field(next.line);
      out.field(next.column);
    } else if (next.line != last_.line) {
      out.field(zigzag(int64_t{next.line} - last_.line) << 2 | kOtherLine);
      out.field(next.column);
    } else {
      out.field(zigzag(int64_t{next.column} - last_.column) << 1 | kSameLine);
    }
    last_ = next;
    lastOrigin_ = origin;
  }
}

LineTableReader::LineTableReader(ArchiveReader& in, Module& module) : module_(module), origins_(1) {
  for (uint64_t count = in.number(); count > 0; --count) {
    CodePosition origin;
    in.field(origin.source);
    in.optionalIndex(origin.function);
    if (origin.function != kNoIndex) {
      origin.caller = static_cast<uint32_t>(module.positions.size());
      module.positions.push_back(readPlace(in, in.number()));
    }
    origins_.push_back(origin);
  }
  module.positions.push_back(last_);
}

CodePosition LineTableReader::readPlace(ArchiveReader& in, uint64_t origin) const {
  if (origin >= origins_.size()) ArchiveReader::fail("code has an origin that is not listed");
  CodePosition place = origins_[origin];
  in.field(place.line);
  in.field(place.column);
  return place;
}

void LineTableReader::read(ArchiveReader& in, std::span<Instruction> code) {
  for (Instruction& each : code) {
    const uint64_t move = in.number();
    if ((move & 1) == kSameLine) {
      last_.column += static_cast<uint32_t>(unzigzag(move >> 1));
    } else if ((move & 3) == kOtherLine) {
      last_.line += static_cast<uint32_t>(unzigzag(move >> 2));
      in.field(last_.column);
    } else {
      last_ = readPlace(in, move >> 2);
    }
    if (move != 0) module_.positions.push_back(last_);
    each.position = static_cast<uint32_t>(module_.positions.size() - 1);
  }
}

}  // namespace cvm
