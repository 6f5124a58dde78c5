// Lines may end in LF, CRLF or CR. UTF-16 has to be read whole before it can be cut into them.
#include "tools/cvm/repl/piped_lines.h"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/input_limits.h"
#include "host/support/files.h"

namespace cvm {
namespace {

constexpr size_t kReadBytes = 16 << 10;

[[noreturn]] void failToRead(const std::string& cause) {
  throw FileError("cannot read standard input: " + cause);
}

}  // namespace

bool PipedLines::readMore() {
  buffer_.erase(0, std::exchange(start_, 0));
  if (buffer_.size() > kMaxSourceBytes)
    failToRead("a line is longer than " + std::to_string(kMaxSourceBytes >> 20) + " MiB");
  std::array<char, kReadBytes> block;
  ssize_t count = 0;
  while ((count = read(STDIN_FILENO, block.data(), block.size())) < 0) {
    if (errno != EINTR) failToRead(std::generic_category().message(errno));
  }
  buffer_.append(block.data(), static_cast<size_t>(count));
  return count != 0;
}

void PipedLines::decodeUtf16() {
  std::vector<Diagnostic> problems;
  buffer_ = decodeSource({}, buffer_ + readStandardInput(), problems).text();
  if (!problems.empty()) failToRead(problems.front().message);
}

bool PipedLines::next(std::string& line) {
  if (std::exchange(isAtStart_, false) && readMore() && startsWithUtf16Mark(buffer_)) decodeUtf16();
  if (start_ == buffer_.size() && !readMore()) return false;
  if (std::exchange(followsCarriageReturn_, false) && buffer_[start_] == '\n') {
    ++start_;
    return next(line);
  }
  size_t length = 0;
  while (start_ + length < buffer_.size() || readMore()) {
    const char last = buffer_[start_ + length];
    if (last == '\n' || last == '\r') break;
    ++length;
  }
  line.assign(buffer_, start_, length);
  start_ += length;
  if (start_ < buffer_.size()) followsCarriageReturn_ = buffer_[start_++] == '\r';
  return true;
}

}  // namespace cvm
