#include "tools/cvm/debug/dap_paths.h"

#include <cctype>
#include <charconv>

#include "host/debugging/debug_error.h"

namespace cvm {
namespace {

constexpr std::string_view kFileScheme = "file://";

std::string pathOfUri(const std::string& uri) {
  std::string_view rest = std::string_view(uri).substr(kFileScheme.size());
  const std::string_view host = rest.substr(0, rest.find('/'));
  if (!host.empty() && host != "localhost") throw DebugError("'" + uri + "' is not a file of this machine");
  std::string path;
  for (rest.remove_prefix(host.size()); !rest.empty();) {
    uint8_t byte = 0;
    const bool isEscape = rest.size() >= 3 && rest.front() == '%' &&
                          std::from_chars(rest.data() + 1, rest.data() + 3, byte, 16).ptr == rest.data() + 3;
    path += isEscape ? static_cast<char>(byte) : rest.front();
    rest.remove_prefix(isEscape ? 3 : 1);
  }
  return path;
}

std::string uriOfPath(std::string_view path) {
  constexpr std::string_view kPlainMarks = "/-._~";
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string uri(kFileScheme);
  for (const char each : path) {
    const auto byte = static_cast<unsigned char>(each);
    if (std::isalnum(byte) != 0 || kPlainMarks.find(each) != std::string_view::npos) {
      uri += each;
    } else {
      uri += {'%', kDigits[byte / 16], kDigits[byte % 16]};
    }
  }
  return uri;
}

}  // namespace

std::string DapPaths::fromClient(const std::string& text) {
  std::string path = text.starts_with(kFileScheme) ? pathOfUri(text) : text;
  std::filesystem::path spelt = std::filesystem::path(path).lexically_normal();
  for (; spelt.is_absolute() && spelt.has_relative_path(); spelt = spelt.parent_path()) {
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(spelt, error);
    if (!error && canonical.has_relative_path()) spellings_.insert_or_assign(canonical, spelt);
  }
  return path;
}

std::string DapPaths::toClient(const std::string& canonical) const {
  const std::filesystem::path whole = canonical;
  std::filesystem::path start = whole;
  while (start.has_relative_path() && !spellings_.contains(start)) start = start.parent_path();
  const auto known = spellings_.find(start);
  const std::string path = known != spellings_.end()
                               ? known->second.string() + canonical.substr(start.string().size())
                               : canonical;
  return areUris_ ? uriOfPath(path) : path;
}

}  // namespace cvm
