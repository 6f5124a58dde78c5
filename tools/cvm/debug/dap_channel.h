// The framing of the Debug Adapter Protocol, on standard input and output:
//
//   Content-Length: 47\r\n
//   \r\n
//   {"seq":1,"type":"request","command":"threads"}
//
// Whatever arrives, this holds a bounded amount of it, and finds the next message after a faulty one.
#pragma once

#include <optional>
#include <string>

namespace cvm {

class DapChannel {
 public:
  static constexpr size_t kLargestMessage = size_t{4} << 20;

  struct Incoming {
    std::string content;
    std::string fault;  // If not empty, what was wrong with something that has been skipped.
  };
  enum class Waiting : bool { No, Yes };

  /// Nothing at the end of the input, or if nothing is there yet and it is not to wait. Throws FileError.
  std::optional<Incoming> receive(Waiting waiting);
  /// Whether the input has ended, and all of it has been received.
  bool hasEnded() const { return isClosed_ && unread().empty() && !length_; }

  /// Throws FileError.
  static void send(std::string_view content);

 private:
  std::string_view unread() const { return std::string_view(buffer_).substr(start_); }
  /// False if there was nothing more.
  bool readMore(Waiting waiting);
  std::optional<Incoming> takeMessage();
  /// Gives a fault, or nothing.
  std::optional<Incoming> takeHeaderLine(std::string_view line);

  std::string buffer_;
  size_t start_ = 0;
  std::optional<uint64_t> length_;  // Of the message that is arriving, once its header has said.
  bool isInContent_ = false;
  bool isLost_ = false;  // A fault has been reported, and no header has been found since.
  bool isClosed_ = false;
};

}  // namespace cvm
