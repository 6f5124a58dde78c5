#include "host/testing/embedded.h"

namespace cvm {
namespace {

constexpr std::string_view kPathPrefix = "<built-in> ";

struct EmbeddedSource {
  std::string_view name;
  std::string_view text;
};

// clang-format off
constexpr EmbeddedSource kSources[] = {
    {"Test",
#include "Test.inc"
    },
    {"BlockchainHelpers",
#include "BlockchainHelpers.inc"
    },
    {"accounts",
#include "accounts.inc"
    },
    {"vaults",
#include "vaults.inc"
    },
    {"fees",
#include "fees.inc"
    },
    {"scheduler",
#include "scheduler.inc"
    },
    {"beacon",
#include "beacon.inc"
    },
};
// clang-format on

}  // namespace

Program& checkEmbedded(Compiler& compiler, Embedded which) {
  const EmbeddedSource& source = kSources[static_cast<size_t>(which)];
  return compiler.check({.path = std::string(kPathPrefix).append(source.name),
                         .text = std::string(source.text),
                         .location = std::string("I.").append(source.name),
                         .kind = which == Embedded::Test ? ProgramKind::Test : ProgramKind::Script});
}

bool isEmbeddedPath(std::string_view path) { return path.starts_with(kPathPrefix); }

}  // namespace cvm
