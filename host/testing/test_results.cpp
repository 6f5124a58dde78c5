#include "host/testing/test_results.h"

#include <cmath>

#include "compiler/diagnostics/render.h"
#include "host/support/json_writer.h"
#include "host/support/xml.h"

namespace cvm {
namespace {

/// To the millisecond, whatever the locale.
std::string decimal(double seconds) {
  const long long milliseconds = std::llround(seconds * 1000);
  return std::to_string(milliseconds / 1000) + "." + std::to_string(1000 + milliseconds % 1000).substr(1);
}

/// Calls `write` with each line.
template <class Write>
std::string mapLines(std::string_view text, Write write) {
  std::string out;
  for (size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = text.find('\n', start);
    out += write(text.substr(start, end - start)) + "\n";
  }
  return out;
}

std::string indented(std::string_view text) {
  return mapLines(text, [](std::string_view line) { return "    " + printable(line); });
}

Json testJson(const TestResult& test) {
  return JsonObject{{"name", test.name},
                    {"status", test.failure ? "fail" : "pass"},
                    {"message", test.failure.value_or("")},
                    {"seconds", Json::number(decimal(test.seconds))}};
}

Json fileJson(const FileResult& file) {
  return JsonObject{{"file", file.path},
                    {"error", file.error},
                    {"tests", Json::array(file.tests, testJson)},
                    {"seconds", Json::number(decimal(file.seconds))}};
}

Json flowFileJson(const FileResult& file) {
  JsonObject verdicts;
  for (const TestResult& test : file.tests)
    verdicts.add(test.name, test.failure ? "FAIL: " + *test.failure : "PASS");
  if (file.error) verdicts.add("error", "FAIL: " + *file.error);
  return verdicts;
}

std::string totalsXml(std::span<const FileResult> files, double seconds) {
  const Tally tally(files);
  return xmlAttribute("tests", std::to_string(tally.passed + tally.failed + tally.broken)) +
         xmlAttribute("failures", std::to_string(tally.failed)) +
         xmlAttribute("errors", std::to_string(tally.broken)) + xmlAttribute("time", decimal(seconds));
}

/// `element` holds the test's failure, if it has one.
std::string caseXml(const FileResult& file, const TestResult& test, const std::string& element) {
  const std::string start = "    <testcase" + xmlAttribute("classname", file.path) +
                            xmlAttribute("name", test.name) + xmlAttribute("time", decimal(test.seconds));
  if (!test.failure) return start + "/>\n";
  const std::string& text = *test.failure;
  return start + ">\n      <" + element + xmlAttribute("message", text.substr(0, text.find('\n'))) + ">" +
         mapLines(text, escapeXml) + "</" + element + ">\n    </testcase>\n";
}

}  // namespace

Tally::Tally(std::span<const FileResult> files) {
  for (const FileResult& file : files) {
    broken += file.error ? 1 : 0;
    for (const TestResult& test : file.tests) ++(test.failure ? failed : passed);
  }
}

std::string toText(const FileResult& file) {
  if (file.tests.empty() && !file.error) return {};
  std::string text = "Test results: \"" + printable(file.path) + "\" (" + decimal(file.seconds) + " s)\n";
  for (const TestResult& test : file.tests) {
    text += (test.failure ? "- FAIL: " : "- PASS: ") + test.name + "\n";
    if (test.failure) text += indented(*test.failure);
  }
  return file.error ? text + "- ERROR in the test file\n" + indented(*file.error) : text;
}

std::string summaryOf(const TestRun& run) {
  const Tally tally(run.files);
  if (tally.passed + tally.failed + tally.broken == 0) return "No tests found\n";
  std::string text;
  if (run.coverage)
    text += run.coverage->toTable() + "Coverage: " + run.coverage->percentage() + " of statements\n";
  if (run.seed) text += "Seed: " + std::to_string(*run.seed) + "\n";
  text += std::to_string(tally.passed) + " passed, " + std::to_string(tally.failed) + " failed";
  if (tally.broken != 0)
    text += ", " + std::to_string(tally.broken) + (tally.broken == 1 ? " file" : " files") + " broken";
  return text + " in " + decimal(run.seconds) + " s\n";
}

std::string toJson(const TestRun& run) {
  const Tally tally(run.files);
  const JsonObject report{{"files", Json::array(run.files, fileJson)},
                          {"passed", tally.passed},
                          {"failed", tally.failed},
                          {"coverage", run.coverage ? Json(run.coverage->percentage()) : nullptr},
                          {"seed", run.seed},
                          {"seconds", Json::number(decimal(run.seconds))}};
  return report.text() + "\n";
}

std::string toFlowJson(const TestRun& run) {
  JsonObject meta;
  if (run.coverage) meta.add("coverage", run.coverage->percentage());
  if (run.seed) meta.add("seed", std::to_string(*run.seed));
  JsonObject report;
  for (const FileResult& file : run.files) report.add(file.path, flowFileJson(file));
  return report.add("meta", meta).text() + "\n";
}

std::string toJunit(const TestRun& run) {
  std::string xml =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites" + totalsXml(run.files, run.seconds) + ">\n";
  for (const FileResult& file : run.files) {
    xml += "  <testsuite" + xmlAttribute("name", file.path) + totalsXml({&file, 1}, file.seconds) + ">\n";
    for (const TestResult& test : file.tests) xml += caseXml(file, test, "failure");
    if (file.error) xml += caseXml(file, {"(file)", file.error}, "error");
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace cvm
