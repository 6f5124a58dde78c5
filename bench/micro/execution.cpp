// Single operations, each repeated in a Cadence loop, so that a time includes the dispatch around it.
// Operands are parsed or built while the program runs, which keeps the optimiser from folding them.
#include <benchmark/benchmark.h>

#include "bench/micro/benchmarks.h"
#include "host/engine.h"
#include "runtime/number/traits.h"

namespace cvm {
namespace {

constexpr int kTurns = 10'000;
/// Copies of the statement in each turn, to dilute the cost of the loop.
constexpr int kCopies = 8;

struct Kernel {
  std::string_view name;
  std::string_view setup;  // Declares `x`, which is used at the end so that the work is not dead.
  std::string_view statement;
};

constexpr std::string_view kDeclarations = R"cadence(
access(all) struct interface Stepper {
    access(all) fun step(_ x: Int): Int
}
access(all) struct Up: Stepper {
    access(all) fun step(_ x: Int): Int { return x + 1 }
}
access(all) struct Down: Stepper {
    access(all) fun step(_ x: Int): Int { return x - 1 }
}
access(all) fun recursive(_ x: Int): Int {
    if x < 0 { return recursive(-x) }
    return x + 1
}
access(all) fun upTo(_ count: Int): [Int] {
    let numbers: [Int] = []
    while numbers.length < count { numbers.append(numbers.length) }
    return numbers
}
access(all) fun table(_ count: Int): {Int: Int} {
    let entries: {Int: Int} = {}
    for key in upTo(count) { entries[key] = (key + 1) % count }
    return entries
}
access(all) fun repeated(_ piece: String, _ count: Int): String {
    var text = ""
    while text.length < count { text = text.concat(piece) }
    return text
}
)cadence";

// clang-format off
constexpr Kernel kKernels[] = {
    {"call/function", "var x = n", "x = recursive(x)"},
    {"call/closure", "var x = n; let f = [recursive][n - n]", "x = f(x)"},
    {"call/interface", "var x = n; let all: [{Stepper}] = [Up(), Down()]; let s = all[n % 2]", "x = s.step(x)"},
    {"call/builtin", "var x = 0; let s = n.toString()", "x = x + s.index(of: \"\")"},

    {"array/read", "var x = 0; let a = upTo(1024)", "x = a[x]"},
    {"array/write", "let x = upTo(1024)", "x[i & 1023] = i"},
    {"array/append", "let x: [Int] = []", "x.append(i)"},
    {"array/copy/1024", "let x = [upTo(1024), upTo(1024)]", "x[i & 1] = x[0]"},
    {"array/copy_and_write/16", "let a = upTo(16); var x = a", "x = a; x[0] = i"},
    {"array/copy_and_write/1024", "let a = upTo(1024); var x = a", "x = a; x[0] = i"},

    {"dictionary/read", "var x = 0; let d = table(1024)", "x = d[x]!"},
    {"dictionary/write", "let x = table(1024)", "x[i & 1023] = i"},
    {"dictionary/insert_and_remove", "let x = table(1024)", "x[-1 - i] = i; x.remove(key: -1 - i)"},
    {"dictionary/read_string", "var x = \"a\"; let d = {\"a\": \"b\", \"b\": \"a\"}", "x = d[x]!"},

    {"string/append", "var x = \"\"", "x = x.concat(\"word\")"},
    {"string/append_accented", "var x = \"\"", "x = x.concat(\"\\u{e9}t\\u{e9}\")"},
    {"string/template", "var x = \"\"", "x = \"item \\(i) of \\(n)\""},
    {"string/index", "let s = repeated(\"ab\", 1024); var x = s[0]", "x = s[i & 1023]"},
    {"string/index_accented", "let s = repeated(\"a\\u{e9}\", 1024); var x = s[0]", "x = s[i & 1023]"},
    {"string/slice", "let s = repeated(\"ab\", 1024); var x = s", "x = s.slice(from: i & 7, upTo: 20)"},
    {"string/split", "let s = repeated(\"field,\", 24); var x = [s]", "x = s.split(separator: \",\")"},
    {"string/join", "var x = \"\"; let parts = [\"one\", \"two\", \"three\"]", "x = String.join(parts, separator: \",\")"},
    {"string/from_number", "var x = \"\"", "x = i.toString()"},
    {"string/to_number", "var x = 0; let s = n.toString()", "x = x + Int.fromString(s)!"},

    {"bigint/add/1000_bits", "let a = (n << 1000) / 7; var x = a", "x = x + a"},
    {"bigint/multiply/1000_bits", "let a = (n << 1000) / 7; var x = a", "x = a * (a + i)"},
    {"bigint/remainder/1000_bits", "let a = (n << 1000) / 7; let b = a * a; var x = a", "x = (b + x) % a"},
    {"bigint/divide_by_small/1000_bits", "let a = (n << 1000) / 7; var x = a", "x = a / (i + 3)"},
    {"bigint/to_string/1000_bits", "let a = (n << 1000) / 7; var x = \"\"", "x = a.toString()"},
};
// clang-format on

struct Operator {
  Arithmetic operation;
  std::string_view name;
  std::string_view statement;  // Leaves `x` as it is, or soon settles it.
};

constexpr Operator kOperators[] = {
    {Arithmetic::Add, "add", "x = x + zero"},
    {Arithmetic::Multiply, "multiply", "x = x * one"},
    {Arithmetic::Divide, "divide", "x = x / one"},
    {Arithmetic::SaturatingAdd, "saturating_add", "x = x.saturatingAdd(one)"},
    {Arithmetic::SaturatingMultiply, "saturating_multiply", "x = x.saturatingMultiply(one)"},
    {Arithmetic::BitXor, "xor", "x = x ^ one"},
    {Arithmetic::ShiftRight, "shift", "x = x >> zero"},
};

std::string programFor(const Kernel& kernel) {
  std::string text(kDeclarations);
  text.append("access(all) fun main(n: Int): Bool {\n")
      .append(kernel.setup)
      .append("\nvar i = 0\nwhile i < n {\n");
  for (int copy = 0; copy < kCopies; ++copy) text.append(kernel.statement).append("\n");
  return text.append(
      "i = i + 1\n}\nlet kept: [AnyStruct] = [x]\nreturn kept.removeLast().getType().isRecovered\n}\n");
}

void run(benchmark::State& state, const std::string& text) {
  Engine engine({});
  Program& program = engine.open("kernel.cdc", text);
  const Invocation invocation{.literals = {std::to_string(kTurns)}};
  if (!engine.run(program, invocation).succeeded()) return state.SkipWithError("the kernel does not run");
  while (state.KeepRunningBatch(benchmark::IterationCount{kTurns} * kCopies)) engine.run(program, invocation);
  state.SetItemsProcessed(static_cast<int64_t>(state.iterations()));
}

void add(const Kernel& kernel) {
  benchmark::RegisterBenchmark(std::string(kernel.name).c_str(), run, programFor(kernel));
}

void addArithmetic(const Type& type) {
  const std::string name(type.id);
  // A third of the maximum uses every limb of a wide type.
  const std::string start = hasMaximum(type.kind) ? name + ".max / (one + one + one)" : name + "(n)";
  const std::string setup =
      "let one = " + name + "(Int.fromString(\"1\")!); let zero = one - one; var x = " + start;
  for (const Operator& row : kOperators) {
    if (hasOperation(type.kind, row.operation))
      add({"arithmetic/" + name + "/" + std::string(row.name), setup, row.statement});
  }
}

}  // namespace

void registerExecution() {
  for (const Type& type : std::span(kPrimitiveTypes).first(kNumberKindCount)) addArithmetic(type);
  for (const Kernel& kernel : kKernels) add(kernel);
}

}  // namespace cvm
