// Uses the system calls directly: they report causes exactly, and cost nothing at start-up.
#include "host/support/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

namespace cvm {
namespace {

constexpr size_t kMaxFileBytes = size_t{1} << 30;
constexpr size_t kFirstReadBytes = 4096;

[[noreturn]] void fail(std::string_view action, const std::string& path, int cause = errno) {
  throw FileError("cannot " + std::string(action) + " " + path + ": " +
                  std::generic_category().message(cause));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }
  bool isOpen() const { return number_ >= 0; }

  /// Some file systems report a full disk only on closing, so that is part of writing.
  bool writeAndClose(std::string_view content) {
    while (!content.empty()) {
      const ssize_t count = ::write(number_, content.data(), content.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) content.remove_prefix(static_cast<size_t>(count));
    }
    return ::close(std::exchange(number_, -1)) == 0;
  }

 private:
  int number_;
};

/// Replacing a symbolic link should change the file that it points at.
std::string followLinks(const std::string& path) {
  const std::unique_ptr<char, decltype(&std::free)> resolved(realpath(path.c_str(), nullptr), &std::free);
  return resolved ? resolved.get() : path;
}

std::string readAll(const Descriptor& file, const std::string& path) {
  struct stat status {};
  if (!file.isOpen() || fstat(file.number(), &status) != 0) fail("read", path);
  const auto expected = static_cast<size_t>(status.st_size);
  if (expected > kMaxFileBytes) fail("read", path, EFBIG);

  std::string content(std::max(expected + 1, kFirstReadBytes), '\0');
  size_t size = 0;
  while (const ssize_t count = ::read(file.number(), content.data() + size, content.size() - size)) {
    if (count < 0 && errno != EINTR) fail("read", path);
    if (count > 0) size += static_cast<size_t>(count);
    if (size < content.size()) continue;
    if (size > kMaxFileBytes) fail("read", path, EFBIG);
    content.resize(std::min(size * 2, kMaxFileBytes + 1));
  }
  content.resize(size);
  return content;
}

/// Writes a draft beside `target`, and renames it. Errors name `path`.
void replaceWhole(const std::string& path, const std::string& target, std::string_view content) {
  // A draft of this name may be left from a crash, or belong to a process in another container.
  constexpr unsigned kMostDrafts = 100;
  std::string draft;
  int number = -1;
  for (unsigned count = 0; number < 0; ++count) {
    draft = target + "." + std::to_string(gettid()) + "-" + std::to_string(count) + ".tmp";
    number = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number < 0 && (errno != EEXIST || count == kMostDrafts)) fail("write", path);
  }
  Descriptor file(number);
  if (struct stat old{}; lstat(target.c_str(), &old) == 0 && S_ISREG(old.st_mode))
    fchmod(number, old.st_mode & ACCESSPERMS);
  if (!file.writeAndClose(content) || std::rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(draft.c_str());
    fail("write", path, cause);
  }
}

}  // namespace

std::string readFile(const std::string& path) {
  return readAll(Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)), path);
}

std::string readStandardInput() { return readAll(Descriptor(dup(STDIN_FILENO)), "standard input"); }

void replaceFile(const std::string& path, std::string_view content) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    Descriptor device(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!device.isOpen() || !device.writeAndClose(content)) fail("write", path);
    return;
  }
  replaceWhole(path, followLinks(path), content);
}

void placeFile(const std::string& path, std::string_view content) {
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) fail("write", path, error.value());
  replaceWhole(path, path, content);
}

void requireWritable(const std::string& path) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && (errno != ENOENT || path.empty())) fail("write", path);
  if (exists && S_ISDIR(status.st_mode)) fail("write", path, EISDIR);
  const bool isInPlace = exists && !S_ISREG(status.st_mode);
  const std::string folder = std::filesystem::path(followLinks(path)).parent_path() / ".";
  if (access(isInPlace ? path.c_str() : folder.c_str(), W_OK) != 0) fail("write", path);
}

bool isSameFile(const std::string& first, const std::string& second) {
  struct stat one {};
  struct stat other {};
  return stat(first.c_str(), &one) == 0 && stat(second.c_str(), &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

std::string_view stemOf(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  const size_t dot = name.rfind('.');
  return dot == 0 ? name : name.substr(0, dot);
}

}  // namespace cvm
