#include "tools/cvm/debug/dap_channel.h"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <system_error>
#include <utility>

#include "host/support/files.h"
#include "tools/cli/console.h"

namespace cvm {
namespace {

constexpr std::string_view kLengthField = "Content-Length:";
constexpr size_t kLongestHeaderLine = 1024;

std::optional<uint64_t> lengthIn(std::string_view digits) {
  digits.remove_prefix(std::min(digits.size(), digits.find_first_not_of(" \t")));
  uint64_t length = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), length);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(length) : std::nullopt;
}

}  // namespace

void DapChannel::send(std::string_view content) {
  print(std::string(kLengthField) + " " + std::to_string(content.size()) + "\r\n\r\n");
  print(content);
  finishOutput();
}

std::optional<DapChannel::Incoming> DapChannel::receive(Waiting waiting) {
  do {
    if (std::optional<Incoming> incoming = takeMessage()) return incoming;
  } while (readMore(waiting));
  if (!isClosed_ || hasEnded()) return std::nullopt;
  start_ = buffer_.size();
  length_.reset();
  isInContent_ = false;
  return isLost_ ? std::nullopt
                 : std::optional(Incoming{.fault = "the input ends in the middle of a message"});
}

bool DapChannel::readMore(Waiting waiting) {
  buffer_.erase(0, std::exchange(start_, 0));
  while (!isClosed_) {
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    if (poll(&input, 1, waiting == Waiting::Yes ? -1 : 0) == 0) return false;
    std::array<char, size_t{1} << 16> chunk;
    const ssize_t size = read(STDIN_FILENO, chunk.data(), chunk.size());
    if (size < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (size < 0) throw FileError("cannot read standard input: " + std::generic_category().message(errno));
    buffer_.append(chunk.data(), static_cast<size_t>(size));
    isClosed_ = size == 0;
    break;
  }
  return !isClosed_;
}

std::optional<DapChannel::Incoming> DapChannel::takeMessage() {
  while (!isInContent_) {
    const size_t end = unread().find('\n');
    if (end == std::string_view::npos) {
      if (unread().size() <= kLongestHeaderLine) return std::nullopt;
      // Its end is kept, since content has no line end and so the next header may have begun there.
      start_ = buffer_.size() - kLongestHeaderLine;
      if (std::exchange(isLost_, true)) return std::nullopt;
      return Incoming{.fault = "a line of a header is too long"};
    }
    std::string_view line = unread().substr(0, end);
    start_ += end + 1;
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (std::optional<Incoming> fault = takeHeaderLine(line)) return fault;
  }
  const uint64_t length = length_.value_or(0);
  if (unread().size() < length) return std::nullopt;
  Incoming message{std::string(unread().substr(0, length))};
  start_ += length;
  length_.reset();
  isInContent_ = false;
  return message;
}

// Content that is too large, or of no known length, is passed over as if it were header lines that mean
// nothing. Trusting its length instead would leave a session deaf after one wrong number.
std::optional<DapChannel::Incoming> DapChannel::takeHeaderLine(std::string_view line) {
  const auto lose = [this](std::string fault) {
    length_.reset();
    isLost_ = true;
    return Incoming{.fault = std::move(fault)};
  };
  if (const size_t field = line.rfind(kLengthField); field != std::string_view::npos) {
    length_ = lengthIn(line.substr(field + kLengthField.size()));
    isLost_ = false;
    if (!length_) return lose("the Content-Length of a message is not a number of bytes");
    if (*length_ > kLargestMessage)
      return lose("a message has " + std::to_string(*length_) + " bytes, and the limit is " +
                  std::to_string(kLargestMessage));
  } else if (line.empty() && length_) {
    isInContent_ = true;
  } else if (line.empty() && !isLost_) {
    return lose("the header of a message has no Content-Length");
  }
  return std::nullopt;
}

}  // namespace cvm
