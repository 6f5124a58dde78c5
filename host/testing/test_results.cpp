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

/// Empty unless it is a property test.
std::string runsOf(const TestResult& test) {
  return test.runs ? std::to_string(*test.runs) + (*test.runs == 1 ? " run" : " runs") : "";
}

/// The failure, and then its trace.
std::string accountOf(const TestResult& test) {
  std::string failure = test.failure.value_or("");
  if (!test.trace) return failure;
  if (test.trace->empty()) return failure + "\ntrace: it used no contract, script or transaction";
  std::string lines = mapLines(*test.trace, [](std::string_view line) { return "  " + std::string(line); });
  lines.pop_back();
  return failure + "\ntrace:\n" + lines;
}

/// A file's error, as that of a test.
TestResult breakageOf(const FileResult& file) {
  TestResult breakage{"(file)", file.error};
  breakage.trace = file.trace;
  return breakage;
}

Json testJson(const TestResult& test) {
  JsonObject object{{"name", test.name},
                    {"status", test.failure ? "fail" : "pass"},
                    {"message", test.failure.value_or("")},
                    {"seconds", Json::number(decimal(test.seconds))}};
  if (test.runs) object.add("runs", *test.runs);
  if (test.counterexample) object.add("counterexample", Json::verbatim(*test.counterexample));
  if (test.trace) object.add("trace", *test.trace);
  return object;
}

Json fileJson(const FileResult& file) {
  JsonObject object{{"file", file.path},
                    {"error", file.error},
                    {"tests", Json::array(file.tests, testJson)},
                    {"seconds", Json::number(decimal(file.seconds))}};
  return file.trace ? object.add("trace", *file.trace) : object;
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
  if (!test.failure && !test.runs) return start + "/>\n";
  if (!test.failure)
    return start + ">\n      <system-out>" + runsOf(test) + "</system-out>\n    </testcase>\n";
  const std::string text = accountOf(test);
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
    text += (test.failure ? "- FAIL: " : "- PASS: ") + test.name;
    text += test.runs && !test.failure ? " (" + runsOf(test) + ")\n" : "\n";
    if (test.failure) text += indented(accountOf(test));
  }
  return file.error ? text + "- ERROR in the test file\n" + indented(accountOf(breakageOf(file))) : text;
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
    if (file.error) xml += caseXml(file, breakageOf(file), "error");
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace cvm
