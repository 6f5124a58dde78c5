// The head that every value and page starts with.
#include "host/ledger/record_format.h"

namespace cvm {

void appendHead(std::string& out, Encoding encoding, std::span<const PageLink> links) {
  out.push_back(static_cast<char>(encoding));
  appendNumber(out, links.size());
  for (const PageLink& link : links) {
    for (size_t byte = 0; byte < kPageNumberBytes; ++byte)
      out.push_back(static_cast<char>(link.page >> (8 * byte)));
    appendNumber(out, link.weight);
  }
}

uint64_t RecordReader::longNumber() {
  uint64_t number = 0;
  for (size_t at = 0; 7 * at < 64 && at < rest_.size(); ++at) {
    const auto byte = static_cast<uint8_t>(rest_[at]);
    number |= uint64_t{byte & 0x7FU} << 7 * at;
    if (byte >= 0x80) continue;
    rest_.remove_prefix(at + 1);
    return number;
  }
  throw MalformedRecord("a number does not end");
}

RecordHead RecordReader::head() {
  const uint64_t encoding = number();
  if (encoding == 0 || encoding > static_cast<uint64_t>(Encoding::Index))
    throw MalformedRecord("its encoding is of an unknown version");
  RecordHead head{static_cast<Encoding>(encoding)};
  if (head.encoding == Encoding::FlatValue) return head;
  head.links.resize(count());
  for (PageLink& link : head.links) {
    unsigned shift = 0;
    for (const char byte : bytes(kPageNumberBytes))
      link.page |= uint64_t{static_cast<uint8_t>(byte)} << std::exchange(shift, shift + 8);
    link.weight = number();
    head.linkedWeight += link.weight;
    if (link.weight > kLargestWeight || head.linkedWeight > kLargestWeight)
      throw MalformedRecord("it is too large");
  }
  return head;
}

RecordHead headOf(std::string_view record) {
  try {
    return record.size() > 1 && record[1] != 0 ? RecordReader(record).head() : RecordHead{};
  } catch (const MalformedRecord&) {
    return {};
  }
}

}  // namespace cvm
