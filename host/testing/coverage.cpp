#include "host/testing/coverage.h"

#include <algorithm>
#include <filesystem>

#include "compiler/diagnostics/render.h"
#include "host/program.h"
#include "host/support/json_writer.h"

namespace cvm {
namespace {

size_t countHit(const StatementCounts::Lines& lines) {
  return static_cast<size_t>(
      std::count_if(lines.begin(), lines.end(), [](auto line) { return line.second != 0; }));
}

/// Rounded to a tenth, but 100.0% only if nothing is missed.
std::string percentageOf(size_t hit, size_t total) {
  const size_t tenths = hit == total ? 1000 : std::min<size_t>((2000 * hit + total) / (2 * total), 999);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + "%";
}

Json linesJson(const StatementCounts::Lines& lines) {
  JsonObject hits;
  std::vector<uint32_t> missed;
  for (const auto& [line, count] : lines) {
    hits.add(std::to_string(line), count);
    if (count == 0) missed.push_back(line);
  }
  return JsonObject{{"line_hits", hits},
                    {"missed_lines", Json::array(missed)},
                    {"statements", lines.size()},
                    {"percentage", percentageOf(countHit(lines), lines.size())}};
}

}  // namespace

void Coverage::add(const Program& program, const StatementCounts& counts) {
  const std::string& path = program.source->path();
  if (program.statements.empty() || files_.contains(path)) return;
  StatementCounts::Lines& lines = files_[path];
  if (const auto counted = counts.byPath.find(path); counted != counts.byPath.end()) lines = counted->second;
  for (const SourceRange statement : program.statements)
    lines.try_emplace(program.source->line(statement.begin));
}

void Coverage::merge(const Coverage& other) {
  for (const auto& [path, lines] : other.files_) {
    std::error_code error;
    const std::filesystem::path relative = std::filesystem::proximate(path, error);
    StatementCounts::Lines& sums = files_[error ? path : relative.string()];
    for (const auto& [line, count] : lines) sums[line] += count;
  }
}

std::string Coverage::percentage() const {
  size_t hit = 0;
  size_t total = 0;
  for (const auto& [path, lines] : files_) {
    hit += countHit(lines);
    total += lines.size();
  }
  return percentageOf(hit, total);
}

std::string Coverage::toLcov() const {
  std::string text;
  for (const auto& [path, lines] : files_) {
    text += "TN:\nSF:" + printable(path) + "\n";
    for (const auto& [line, count] : lines)
      text += "DA:" + std::to_string(line) + "," + std::to_string(count) + "\n";
    text += "LF:" + std::to_string(lines.size()) + "\nLH:" + std::to_string(countHit(lines)) +
            "\nend_of_record\n";
  }
  return text;
}

std::string Coverage::toJson() const {
  JsonObject files;
  for (const auto& [path, lines] : files_) files.add(path, linesJson(lines));
  return JsonObject{{"coverage", files}, {"excluded_locations", Json::verbatim("[]")}}.text() + "\n";
}

}  // namespace cvm
