#include "stdlib/crypto/openssl.h"

#include <dlfcn.h>
#include <openssl/core_names.h>
#include <openssl/err.h>
#include <openssl/evp.h>

#include <memory>

#include "runtime/abort.h"

namespace cvm::openssl {
namespace {

#ifdef __APPLE__
constexpr const char* kLibraryName = "libcrypto.3.dylib";
#else
constexpr const char* kLibraryName = "libcrypto.so.3";
#endif

constexpr size_t kCoordinateSize = 32;

// clang-format off
#define CVM_OPENSSL_FUNCTIONS(X) \
  X(EVP_Q_digest) X(EVP_Q_mac) X(EVP_PKEY_CTX_new_from_name) X(EVP_PKEY_CTX_new_from_pkey) \
  X(EVP_PKEY_CTX_free) X(EVP_PKEY_fromdata_init) X(EVP_PKEY_fromdata) X(EVP_PKEY_free) \
  X(EVP_PKEY_verify_init) X(EVP_PKEY_verify) X(ERR_clear_error)
// clang-format on

struct Library {
  Library() {
    void* handle = dlopen(kLibraryName, RTLD_LAZY | RTLD_LOCAL);
    if (handle == nullptr) raiseMissing();
#define CVM_LOAD(name) load(handle, #name, name);
    CVM_OPENSSL_FUNCTIONS(CVM_LOAD)
#undef CVM_LOAD
  }

  [[noreturn]] static void raiseMissing() {
    raise(AbortCode::Unsupported,
          std::string("this needs OpenSSL 3, and ") + kLibraryName + " cannot be loaded; install it");
  }

  template <class Function>
  static void load(void* handle, const char* name, Function& function) {
    function = reinterpret_cast<Function>(dlsym(handle, name));
    if (function == nullptr) raiseMissing();
  }

#define CVM_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
  CVM_OPENSSL_FUNCTIONS(CVM_DECLARE)
#undef CVM_DECLARE
};

const Library& library() {
  static const Library kLibrary;
  return kLibrary;
}

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

[[noreturn]] void raiseRefused(const char* algorithm) {
  library().ERR_clear_error();
  raise(AbortCode::Failure, std::string("OpenSSL could not compute ") + algorithm + " for this input");
}

/// Null unless the point is on the curve, which OpenSSL checks as it decodes it.
Owned<EVP_PKEY> decodeKey(Curve curve, ByteView key) {
  const Library& ssl = library();
  if (key.size() != 2 * kCoordinateSize) return {nullptr, ssl.EVP_PKEY_free};
  std::string group = curve == Curve::P256 ? "P-256" : "secp256k1";
  std::string uncompressed = '\x04' + std::string(asText(key));
  OSSL_PARAM parameters[] = {
      OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_GROUP_NAME, group.data(), group.size()),
      OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PUB_KEY, uncompressed.data(), uncompressed.size()),
      OSSL_PARAM_END};
  const Owned<EVP_PKEY_CTX> context(ssl.EVP_PKEY_CTX_new_from_name(nullptr, "EC", nullptr),
                                    ssl.EVP_PKEY_CTX_free);
  if (context == nullptr || ssl.EVP_PKEY_fromdata_init(context.get()) != 1) raiseRefused("ECDSA");
  EVP_PKEY* decoded = nullptr;
  if (ssl.EVP_PKEY_fromdata(context.get(), &decoded, EVP_PKEY_PUBLIC_KEY, parameters) != 1) {
    ssl.ERR_clear_error();
  }
  return {decoded, ssl.EVP_PKEY_free};
}

/// One DER element, short enough for its length to be a single byte.
std::string derElement(char tag, std::string_view content) {
  return std::string{tag, static_cast<char>(content.size())}.append(content);
}

std::string derInteger(ByteView bigEndian) {
  while (bigEndian.size() > 1 && bigEndian[0] == 0) bigEndian = bigEndian.subspan(1);
  const size_t signBytes = bigEndian[0] >> 7;
  return derElement('\x02', std::string(signBytes, '\0').append(asText(bigEndian)));
}

}  // namespace

std::vector<uint8_t> digest(const char* algorithm, ByteView data) {
  std::vector<uint8_t> out(EVP_MAX_MD_SIZE);
  size_t size = 0;
  if (library().EVP_Q_digest(nullptr, algorithm, nullptr, data.data(), data.size(), out.data(), &size) != 1) {
    raiseRefused(algorithm);
  }
  out.resize(size);
  return out;
}

std::vector<uint8_t> kmac128(ByteView key, std::string_view customization, ByteView data, size_t size) {
  std::string custom(customization);
  const OSSL_PARAM parameters[] = {
      OSSL_PARAM_octet_string(OSSL_MAC_PARAM_CUSTOM, custom.data(), custom.size()),
      OSSL_PARAM_size_t(OSSL_MAC_PARAM_SIZE, &size), OSSL_PARAM_END};
  std::vector<uint8_t> out(size);
  size_t written = 0;
  if (library().EVP_Q_mac(nullptr, "KMAC128", nullptr, nullptr, parameters, key.data(), key.size(),
                          data.data(), data.size(), out.data(), out.size(), &written) == nullptr) {
    raiseRefused("KMAC128");
  }
  return out;
}

bool isPointOn(Curve curve, ByteView key) { return decodeKey(curve, key) != nullptr; }

bool verifyDigest(Curve curve, ByteView key, ByteView digest, ByteView signature) {
  const Library& ssl = library();
  const Owned<EVP_PKEY> decoded = decodeKey(curve, key);
  if (decoded == nullptr || signature.size() != 2 * kCoordinateSize) return false;
  const std::string der = derElement(
      '\x30', derInteger(signature.first(kCoordinateSize)) + derInteger(signature.last(kCoordinateSize)));
  const Owned<EVP_PKEY_CTX> context(ssl.EVP_PKEY_CTX_new_from_pkey(nullptr, decoded.get(), nullptr),
                                    ssl.EVP_PKEY_CTX_free);
  if (context == nullptr || ssl.EVP_PKEY_verify_init(context.get()) != 1) raiseRefused("ECDSA");
  const int verdict =
      ssl.EVP_PKEY_verify(context.get(), asBytes(der).data(), der.size(), digest.data(), digest.size());
  ssl.ERR_clear_error();
  return verdict == 1;
}

}  // namespace cvm::openssl
