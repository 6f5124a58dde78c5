#include "host/testing/test_results.h"

#include <cmath>

#include "compiler/diagnostics/render.h"
#include "host/report.h"
#include "host/support/joined.h"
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

std::string testJson(const TestResult& test) {
  return R"({"name":)" + quotedJson(test.name) + R"(,"status":)" +
         (test.failure ? R"("fail")" : R"("pass")") + R"(,"message":)" +
         quotedJson(test.failure.value_or("")) + R"(,"seconds":)" + decimal(test.seconds) + "}";
}

std::string fileJson(const FileResult& file) {
  return R"({"file":)" + quotedJson(file.path) + R"(,"error":)" +
         (file.error ? quotedJson(*file.error) : "null") + R"(,"tests":)" + jsonArray(file.tests, testJson) +
         R"(,"seconds":)" + decimal(file.seconds) + "}";
}

std::string flowFileJson(const FileResult& file) {
  std::vector<TestResult> tests = file.tests;
  if (file.error) tests.push_back({"error", file.error});
  const auto member = [](const TestResult& test) {
    return quotedJson(test.name) + ":" + quotedJson(test.failure ? "FAIL: " + *test.failure : "PASS");
  };
  return quotedJson(file.path) + ":{" + joined(tests, ",", member) + "}";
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
  if (run.coverage) text += "Coverage: " + run.coverage->percentage() + " of statements\n";
  if (run.seed) text += "Seed: " + std::to_string(*run.seed) + "\n";
  text += std::to_string(tally.passed) + " passed, " + std::to_string(tally.failed) + " failed";
  if (tally.broken != 0)
    text += ", " + std::to_string(tally.broken) + (tally.broken == 1 ? " file" : " files") + " broken";
  return text + " in " + decimal(run.seconds) + " s\n";
}

std::string toJson(const TestRun& run) {
  const Tally tally(run.files);
  return R"({"files":)" + jsonArray(run.files, fileJson) + R"(,"passed":)" + std::to_string(tally.passed) +
         R"(,"failed":)" + std::to_string(tally.failed) + R"(,"coverage":)" +
         (run.coverage ? quotedJson(run.coverage->percentage()) : "null") + R"(,"seed":)" +
         (run.seed ? std::to_string(*run.seed) : "null") + R"(,"seconds":)" + decimal(run.seconds) + "}\n";
}

std::string toFlowJson(const TestRun& run) {
  std::vector<std::string> meta;
  if (run.coverage) meta.push_back(R"("coverage":)" + quotedJson(run.coverage->percentage()));
  if (run.seed) meta.push_back(R"("seed":)" + quotedJson(std::to_string(*run.seed)));
  return "{" + joined(run.files, ",", flowFileJson) + (run.files.empty() ? "" : ",") + R"("meta":{)" +
         joined(meta, ",") + "}}\n";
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
