// Sums the tree by function and by line, and lists the heaviest of each.
#include <algorithm>
#include <array>

#include "compiler/diagnostics/render.h"
#include "host/profiling/profile_formats.h"

namespace cvm {
namespace {

constexpr size_t kShownRows = 15;

struct Sum {
  Cost own;
  uint64_t total = 0;  // Of a function: with the functions that it calls.
};

/// A line's place also names the function that it is in.
using Sums = std::map<Profile::Place, Sum>;
using Cells = std::array<std::string, 5>;

/// Whether the same function is further out on the stack, and so has this node in its total already.
bool isReentered(const Profile& profile, Profile::NodeIndex node) {
  const std::vector<Profile::Node>& nodes = profile.nodes();
  for (Profile::NodeIndex outer = nodes[node].parent; outer != Profile::kRoot; outer = nodes[outer].parent) {
    if (nodes[outer].place == nodes[node].place) return true;
  }
  return false;
}

void sumByPlace(const WeightedProfile& weighted, Sums& functions, Sums& lines) {
  const Profile& profile = weighted.profile();
  for (Profile::NodeIndex index = Profile::kRoot + 1; index < profile.nodes().size(); ++index) {
    if (weighted.total(index) == 0) continue;
    const Profile::Node& node = profile.nodes()[index];
    const Profile::Place& place = profile.placeOf(index);
    const Profile::Place& function = place.isLine() ? profile.placeOf(node.parent) : place;
    functions[function].own += node.own;
    if (place.isLine()) {
      lines[{function.function, place.file, place.line}].own += node.own;
    } else if (!isReentered(profile, index)) {
      functions[function].total += weighted.total(index);
    }
  }
}

void addRows(const WeightedProfile& weighted, const Sums& sums, std::vector<Cells>& rows) {
  std::vector<const Sums::value_type*> heaviest;
  for (const auto& entry : sums) heaviest.push_back(&entry);
  std::stable_sort(heaviest.begin(), heaviest.end(), [&](const auto* left, const auto* right) {
    return weighted.weightOf(left->second.own) > weighted.weightOf(right->second.own);
  });
  heaviest.resize(std::min(heaviest.size(), kShownRows));
  for (const auto* entry : heaviest) {
    const auto& [place, sum] = *entry;
    rows.push_back({weighted.share(weighted.weightOf(sum.own)),
                    place.isLine() ? "" : weighted.share(sum.total), groupedDigits(sum.own.instructions),
                    groupedDigits(sum.own.computation),
                    labelOf(place) + (place.isLine() ? " in " + printable(place.function) : "")});
  }
  if (sums.size() > kShownRows)
    rows.push_back({"", "", "", "", "and " + groupedDigits(sums.size() - kShownRows) + " more"});
}

/// All columns but the last are aligned to the right.
std::string layOut(const std::vector<Cells>& rows) {
  std::array<size_t, std::tuple_size_v<Cells> - 1> widths{};
  for (const Cells& row : rows) {
    for (size_t column = 0; column < widths.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }
  std::string text;
  for (const Cells& row : rows) {
    for (size_t column = 0; column < widths.size() && !row.back().empty(); ++column)
      text.append(widths[column] - row[column].size(), ' ').append(row[column]).append("  ");
    text.append(row.back()).append("\n");
  }
  return text;
}

}  // namespace

std::string profileTable(const WeightedProfile& weighted) {
  Sums functions;
  Sums lines;
  sumByPlace(weighted, functions, lines);
  Cost whole;
  for (const Profile::Node& node : weighted.profile().nodes()) whole += node.own;

  std::vector<Cells> rows{{"self", "total", "instructions", "computation", "function"}};
  addRows(weighted, functions, rows);
  rows.emplace_back();
  rows.push_back({"self", "", "instructions", "computation", "line"});
  addRows(weighted, lines, rows);
  return "Profile of " + groupedDigits(whole.instructions) + " instructions and " +
         groupedDigits(whole.computation) + " units of computation, by " + std::string(weighted.unit()) +
         ":\n\n" + layOut(rows);
}

}  // namespace cvm
