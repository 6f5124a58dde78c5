// The header and the source section, which are the same in every version of the format.
#include "vm/bytecode/bundle.h"

#include <xxhash.h>

#include "vm/bytecode/code_section.h"

namespace cvm {
namespace {

// As in PNG, the first byte is not text, and the rest shows a transfer that has changed line ends.
constexpr std::string_view kMagic =
    "\x89"
    "CBC\r\n\x1A\n";
constexpr size_t kSignatureSize = 4;

/// The header is the magic and these little-endian words.
enum HeaderWord : uint8_t { kChecksum, kVersion, kSourcesSize, kCodeSize, kHeaderWords };

constexpr size_t offsetOf(HeaderWord word) { return kMagic.size() + word * sizeof(uint64_t); }
constexpr size_t kHeaderSize = offsetOf(kHeaderWords);

uint64_t loadWord(std::string_view bytes, HeaderWord word) {
  uint64_t value = 0;
  for (size_t byte = sizeof value; byte-- > 0;)
    value = value << 8 | static_cast<uint8_t>(bytes[offsetOf(word) + byte]);
  return value;
}

void storeWord(std::string& bytes, HeaderWord word, uint64_t value) {
  for (size_t byte = 0; byte < sizeof value; ++byte)
    bytes[offsetOf(word) + byte] = static_cast<char>(value >> 8 * byte);
}

uint64_t checksumOf(std::string_view bytes) { return hashText(bytes.substr(offsetOf(kVersion))); }

/// Describes the source section once, for both directions.
template <class Archive>
class Records : public Archive {
 public:
  using Archive::Archive;

  template <class T>
  using Ref = typename Archive::template Ref<T>;

  void units(Ref<Bundle> bundle) { fields(bundle); }

 private:
  using Archive::field;

  void fields(auto&... each) { (field(each), ...); }

  template <class T>
  void field(std::vector<T>& items) {
    this->list(items, [this](T& item) { this->field(item); });
  }
  template <class T>
  void field(const std::vector<T>& items) {
    this->list(items, [this](const T& item) { this->field(item); });
  }

  void field(Ref<BundleUnit> unit) {
    fields(unit.location, unit.source, unit.relaxedAccess, unit.optimized, unit.imports);
  }
  void field(Ref<BundleUnit::Binding> binding) { fields(binding.spelling, binding.location); }
  void field(Ref<SourceText> source) { fields(source.path, source.text); }
};

void checkHeader(std::string_view bytes) {
  if (bytes.empty()) throw LoadError("the file is empty");
  if (!looksLikeBundle(bytes)) throw LoadError("this is not a Cadence bytecode file");
  if (bytes.size() < kHeaderSize) throw LoadError("the file is truncated");
  if (!bytes.starts_with(kMagic)) throw LoadError("the file is damaged, perhaps by being copied as text");
  const uint64_t available = bytes.size() - kHeaderSize;
  const uint64_t sourcesSize = loadWord(bytes, kSourcesSize);
  if (sourcesSize > available || loadWord(bytes, kCodeSize) > available - sourcesSize) {
    throw LoadError("the file is truncated");
  }
  if (loadWord(bytes, kChecksum) != checksumOf(bytes)) {
    throw LoadError("the file is damaged: its checksum does not match");
  }
}

void readModules(std::string_view section, Bundle& bundle) {
  ArchiveReader code(section);
  for (BundleUnit& unit : bundle) {
    Module module{
        .location = unit.location, .relaxedAccess = unit.relaxedAccess, .optimized = unit.optimized};
    readModule(code, module);
    module.sources.insert(module.sources.begin(), unit.source);
    unit.module = std::make_shared<const Module>(std::move(module));
  }
  code.requireEnd();
}

}  // namespace

uint64_t hashText(std::string_view text) { return XXH3_64bits(text.data(), text.size()); }

bool looksLikeBundle(std::string_view bytes) {
  return !bytes.empty() && kMagic.starts_with(bytes.substr(0, kSignatureSize));
}

void repairChecksum(std::string& bytes) {
  if (bytes.size() >= kHeaderSize) storeWord(bytes, kChecksum, checksumOf(bytes));
}

std::string writeBundle(const Bundle& bundle) {
  Records<ArchiveWriter> file;
  kMagic.copy(file.extend(kHeaderSize), kMagic.size());
  file.units(bundle);
  const size_t codeOffset = file.size();
  for (const BundleUnit& unit : bundle) writeModule(file, *unit.module);
  std::string bytes = std::move(file).take();
  storeWord(bytes, kVersion, kFormatVersion);
  storeWord(bytes, kSourcesSize, codeOffset - kHeaderSize);
  storeWord(bytes, kCodeSize, bytes.size() - codeOffset);
  repairChecksum(bytes);
  return bytes;
}

Bundle readBundle(std::string_view bytes) {
  checkHeader(bytes);
  const uint64_t sourcesSize = loadWord(bytes, kSourcesSize);
  Bundle bundle;
  Records<ArchiveReader> sources(bytes.substr(kHeaderSize, sourcesSize));
  sources.units(bundle);
  sources.requireEnd();
  if (bundle.empty()) ArchiveReader::fail("it holds no program");
  if (loadWord(bytes, kVersion) == kFormatVersion)
    readModules(bytes.substr(kHeaderSize + sourcesSize), bundle);
  return bundle;
}

}  // namespace cvm
