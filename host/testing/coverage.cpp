// The lines and the JSON are those of `flow test`. Functions and branches are in LCOV's terms, where a
// decision is a "block" and each of its arms a "branch".
#include "host/testing/coverage.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <numeric>
#include <set>

#include "compiler/diagnostics/render.h"
#include "compiler/syntax/decisions.h"
#include "host/program.h"
#include "host/support/joined.h"
#include "host/support/json_writer.h"

namespace cvm {
namespace {

/// How many of some kind of thing have run.
struct Share {
  size_t hit = 0;
  size_t total = 0;

  void count(uint64_t times) {
    hit += times != 0 ? 1 : 0;
    ++total;
  }
  void add(Share other) {
    hit += other.hit;
    total += other.total;
  }
  /// Rounded to a tenth, but 100.0% only if nothing is missed.
  std::string percentage() const {
    const size_t tenths = hit == total ? 1000 : std::min<size_t>((2000 * hit + total) / (2 * total), 999);
    return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + "%";
  }
  std::string cell() const {
    return total == 0 ? "-" : percentage() + " (" + std::to_string(hit) + "/" + std::to_string(total) + ")";
  }
};

struct Shares {
  Shares() = default;
  explicit Shares(const FileCoverage& file) {
    for (const auto& [line, times] : file.lines) lines.count(times);
    for (const auto& [place, function] : file.functions) functions.count(function.calls);
    for (const auto& [decision, arms] : file.decisions) {
      for (const uint64_t times : arms) branches.count(times);
    }
  }

  void add(const Shares& other) {
    lines.add(other.lines);
    functions.add(other.functions);
    branches.add(other.branches);
  }

  Share lines;
  Share functions;
  Share branches;
};

void addDecisions(FileCoverage& file, const Program& program, const StatementCounts::Arms& counts) {
  const Source& source = *program.source;
  const auto placeOf = [&](uint32_t key) {
    const Position position = source.position(key);
    return FileCoverage::Place(position.line, position.column);
  };
  const auto timesOf = [&](FileCoverage::Place place, uint32_t arm) {
    const auto found = counts.find({place.first, place.second, arm});
    return found != counts.end() ? found->second : 0;
  };
  const Decisions all = findDecisions(program.checked->syntax);
  // LCOV knows a function by its name alone.
  std::map<std::string_view, unsigned> namesakes;
  for (const auto& [key, offset, name] : all.functions) {
    const unsigned number = ++namesakes[name];
    file.functions[placeOf(key)] = {number == 1 ? name : name + "#" + std::to_string(number),
                                    source.line(offset), timesOf(placeOf(key), 0)};
  }
  for (const auto& [key, offset, armCount] : all.decisions) {
    std::vector<uint64_t>& arms = file.decisions[{source.line(offset), placeOf(key)}];
    for (uint32_t arm = 0; arm < armCount; ++arm) arms.push_back(timesOf(placeOf(key), arm));
  }
}

void addCounts(FileCoverage& sums, const FileCoverage& file) {
  for (const auto& [line, times] : file.lines) sums.lines[line] += times;
  for (const auto& [place, function] : file.functions) {
    const auto [sum, isNew] = sums.functions.try_emplace(place, function);
    if (!isNew) sum->second.calls += function.calls;
  }
  for (const auto& [decision, arms] : file.decisions) {
    std::vector<uint64_t>& sum = sums.decisions[decision];
    sum.resize(std::max(sum.size(), arms.size()));
    for (size_t arm = 0; arm < arms.size(); ++arm) sum[arm] += arms[arm];
  }
}

/// The lines that have an arm which was never taken, with runs of them as "7-9".
std::string missedBranchLines(const FileCoverage& file) {
  constexpr size_t kMostRuns = 12;
  std::set<uint32_t> lines;
  for (const auto& [decision, arms] : file.decisions) {
    if (std::ranges::count(arms, 0) != 0) lines.insert(decision.first);
  }
  std::vector<std::string> runs;
  for (auto line = lines.begin(); line != lines.end() && runs.size() <= kMostRuns;) {
    const uint32_t first = *line;
    uint32_t last = first;
    while (++line != lines.end() && *line == last + 1) ++last;
    runs.push_back(std::to_string(first) + (last != first ? "-" + std::to_string(last) : ""));
  }
  if (runs.size() > kMostRuns) runs.back() = "...";
  return joined(runs, ", ");
}

std::string lcovTotals(std::string_view kind, Share share) {
  return std::string(kind) + "F:" + std::to_string(share.total) + "\n" + std::string(kind) +
         "H:" + std::to_string(share.hit) + "\n";
}

std::string lcovFunctions(const FileCoverage& file) {
  std::string places;
  std::string calls;
  for (const auto& [place, function] : file.functions) {
    places += "FN:" + std::to_string(function.line) + "," + function.name + "\n";
    calls += "FNDA:" + std::to_string(function.calls) + "," + function.name + "\n";
  }
  return places + calls;
}

std::string lcovBranches(const FileCoverage& file) {
  std::string text;
  std::map<uint32_t, unsigned> blocksOnLine;
  for (const auto& [decision, arms] : file.decisions) {
    const std::string block =
        std::to_string(decision.first) + "," + std::to_string(blocksOnLine[decision.first]++);
    const bool wasReached = std::ranges::any_of(arms, [](uint64_t times) { return times != 0; });
    for (size_t arm = 0; arm < arms.size(); ++arm) {
      text += "BRDA:" + block + "," + std::to_string(arm) + "," +
              (wasReached ? std::to_string(arms[arm]) : "-") + "\n";
    }
  }
  return text;
}

/// `genhtml` shows a branch or a function only on a line that has a count. So a line without a statement,
/// such as the second of a long condition, gets the number of times that its most frequent decision was made.
StatementCounts::Lines lcovLines(const FileCoverage& file) {
  StatementCounts::Lines lines = file.lines;
  const auto supply = [&](uint32_t line, uint64_t times) {
    if (!file.lines.contains(line)) lines[line] = std::max(lines[line], times);
  };
  for (const auto& [decision, arms] : file.decisions)
    supply(decision.first, std::accumulate(arms.begin(), arms.end(), uint64_t{0}));
  for (const auto& [place, function] : file.functions) supply(function.line, function.calls);
  return lines;
}

JsonObject linesJson(const FileCoverage& file) {
  JsonObject hits;
  std::vector<uint32_t> missed;
  for (const auto& [line, count] : file.lines) {
    hits.add(std::to_string(line), count);
    if (count == 0) missed.push_back(line);
  }
  return JsonObject{{"line_hits", hits},
                    {"missed_lines", Json::array(missed)},
                    {"statements", file.lines.size()},
                    {"percentage", Shares(file).lines.percentage()}};
}

void addDecisionsJson(JsonObject& report, const FileCoverage& file) {
  const auto function = [](const auto& entry) {
    return JsonObject{{"name", entry.second.name}, {"line", entry.second.line}, {"hits", entry.second.calls}};
  };
  const auto decision = [](const auto& entry) {
    return JsonObject{{"line", entry.first.first}, {"hits", Json::array(entry.second)}};
  };
  report.add("functions", Json::array(file.functions, function));
  report.add("branches", Json::array(file.decisions, decision));
}

}  // namespace

void Coverage::add(const Program& program, const StatementCounts& counts) {
  const std::string& path = program.source->path();
  if (program.statements.empty() || files_.contains(path)) return;
  FileCoverage& file = files_[path];
  if (const auto counted = counts.byPath.find(path); counted != counts.byPath.end())
    file.lines = counted->second;
  for (const SourceRange statement : program.statements)
    file.lines.try_emplace(program.source->line(statement.begin));
  if (!program.options.countsBranches) return;
  hasBranches_ = true;
  const auto counted = counts.armsByPath.find(path);
  addDecisions(file, program, counted != counts.armsByPath.end() ? counted->second : StatementCounts::Arms());
}

void Coverage::merge(const Coverage& other) {
  hasBranches_ = hasBranches_ || other.hasBranches_;
  for (const auto& [path, file] : other.files_) {
    std::error_code error;
    const std::filesystem::path relative = std::filesystem::proximate(path, error);
    addCounts(files_[error ? path : relative.string()], file);
  }
}

std::string Coverage::percentage() const {
  Share lines;
  for (const auto& [path, file] : files_) lines.add(Shares(file).lines);
  return lines.percentage();
}

std::string Coverage::toTable() const {
  if (!hasBranches_) return {};
  using Row = std::array<std::string, 5>;
  std::vector<Row> rows{{"File", "Lines", "Functions", "Branches", "Missed branches"}};
  const auto addRow = [&](std::string name, const Shares& shares, std::string missed) {
    rows.push_back({std::move(name), shares.lines.cell(), shares.functions.cell(), shares.branches.cell(),
                    std::move(missed)});
  };
  Shares total;
  for (const auto& [path, file] : files_) {
    const Shares shares(file);
    addRow(printable(path), shares, missedBranchLines(file));
    total.add(shares);
  }
  addRow("Total", total, "");

  const auto widthOf = [](std::string_view cell) {
    return static_cast<size_t>(std::ranges::count_if(cell, [](char byte) { return (byte & 0xC0) != 0x80; }));
  };
  std::array<size_t, std::tuple_size_v<Row>> widths{};
  for (const Row& row : rows) {
    for (size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], widthOf(row[column]));
  }
  std::string text;
  for (const Row& row : rows) {
    for (size_t column = 0; column < row.size(); ++column)
      text.append(row[column]).append(widths[column] + 2 - widthOf(row[column]), ' ');
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

std::string Coverage::toLcov() const {
  std::string text;
  for (const auto& [path, file] : files_) {
    text += "TN:\nSF:" + printable(path) + "\n";
    if (hasBranches_) {
      const Shares shares(file);
      text += lcovFunctions(file) + lcovTotals("FN", shares.functions);
      text += lcovBranches(file) + lcovTotals("BR", shares.branches);
    }
    Share lines;
    for (const auto& [line, times] : lcovLines(file)) {
      text += "DA:" + std::to_string(line) + "," + std::to_string(times) + "\n";
      lines.count(times);
    }
    text += lcovTotals("L", lines) + "end_of_record\n";
  }
  return text;
}

std::string Coverage::toJson() const {
  JsonObject files;
  for (const auto& [path, file] : files_) {
    JsonObject report = linesJson(file);
    if (hasBranches_) addDecisionsJson(report, file);
    files.add(path, report);
  }
  return JsonObject{{"coverage", files}, {"excluded_locations", Json::verbatim("[]")}}.text() + "\n";
}

}  // namespace cvm
