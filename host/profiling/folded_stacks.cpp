// The text that other tools for flame graphs read.
#include "host/profiling/profile_formats.h"

namespace cvm {
namespace {

/// The format has no escapes of its own, so the separator is spelled as control characters are.
std::string foldedLabel(const Profile::Place& place) {
  std::string label;
  for (const char letter : labelOf(place)) letter == ';' ? label += "\\u{3b}" : label += letter;
  return label;
}

void foldChildren(const WeightedProfile& weighted, Profile::NodeIndex parent, const std::string& prefix,
                  std::string& out) {
  for (const Profile::NodeIndex node : weighted.children(parent)) {
    const std::string stack = prefix + foldedLabel(weighted.profile().placeOf(node));
    if (weighted.own(node) != 0) out += stack + " " + std::to_string(weighted.own(node)) + "\n";
    foldChildren(weighted, node, stack + ";", out);
  }
}

}  // namespace

std::string foldedStacks(const WeightedProfile& weighted) {
  std::string out;
  foldChildren(weighted, Profile::kRoot, "", out);
  return out;
}

}  // namespace cvm
