// Single operations, each repeated in a Cadence loop, so that a time includes the dispatch around it.
#include <benchmark/benchmark.h>

#include "bench/micro/benchmarks.h"
#include "bench/micro/kernels.h"
#include "host/engine.h"
#include "runtime/number/traits.h"

namespace cvm {
namespace {

constexpr int kTurns = 10'000;
/// Copies of the statement in each turn, to dilute the cost of the loop.
constexpr int kCopies = 8;

struct Operator {
  Arithmetic operation;
  std::string_view name;
  std::string_view statement;  // Leaves `x` as it is, or soon settles it.
};

constexpr Operator kOperators[] = {
    {Arithmetic::Add, "add", "x = x + zero"},
    {Arithmetic::Subtract, "subtract", "x = x - zero"},
    {Arithmetic::Multiply, "multiply", "x = x * one"},
    {Arithmetic::Divide, "divide", "x = x / one"},
    {Arithmetic::Remainder, "remainder", "y = x % (one + one)"},
    {Arithmetic::SaturatingSubtract, "saturating_subtract", "x = x.saturatingSubtract(zero)"},
    {Arithmetic::SaturatingDivide, "saturating_divide", "x = x.saturatingDivide(one)"},
    {Arithmetic::BitAnd, "and", "y = x & y"},
    {Arithmetic::BitOr, "or", "x = x | one"},
    {Arithmetic::ShiftLeft, "shift_left", "x = x << zero"},
    // Every type has these.
    {Arithmetic::Add, "compare", "if x < y { y = x }"},
    {Arithmetic::Add, "to_string", "text = x.toString()"},
    {Arithmetic::Add, "to_bytes", "bytes = x.toBigEndianBytes()"},
    {Arithmetic::Add, "from_string", "y = Self.fromString(text)!"},
    {Arithmetic::Add, "from_bytes", "y = Self.fromBigEndianBytes(bytes)!"},
    {Arithmetic::Add, "from_int", "y = Self(i & 63)"},
    {Arithmetic::Add, "to_int", "whole = Int(x)"},
    {Arithmetic::Add, "optional", "maybe = x; y = maybe ?? one"},
    {Arithmetic::Add, "box_and_cast", "boxes[0] = x; y = boxes[0] as! Self"},
    {Arithmetic::SaturatingAdd, "saturating_add", "x = x.saturatingAdd(one)"},
    {Arithmetic::SaturatingMultiply, "saturating_multiply", "x = x.saturatingMultiply(one)"},
    {Arithmetic::BitXor, "xor", "x = x ^ one"},
    {Arithmetic::ShiftRight, "shift_right", "x = x >> zero"},
};

std::string programFor(const Kernel& kernel) {
  std::string text(kernelDeclarations());
  text.append("access(all) fun main(n: Int): Bool {\n")
      .append(kernel.setup)
      .append("\nvar i = 0\nwhile i < n {\n");
  for (int copy = 0; copy < kCopies; ++copy) text.append(kernel.statement).append("\n");
  text.append("i = i + 1\n}\nlet kept: [AnyStruct] = [").append(kernel.results).append("]\n");
  return text.append(kernel.ending).append("\nreturn kept.removeLast().getType().isRecovered\n}\n");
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
  const std::string setup = "let one = " + name +
                            "(Int.fromString(\"1\")!); let zero = one - one; var x = " + start +
                            "; var y = x; var maybe: " + name +
                            "? = nil; var whole = 0; let boxes: [AnyStruct] = [0]"
                            "; var text = x.toString(); var bytes = x.toBigEndianBytes()";
  for (const Operator& row : kOperators) {
    if (!hasOperation(type.kind, row.operation)) continue;
    std::string statement(row.statement);
    constexpr std::string_view kSelf = "Self";
    if (const size_t at = statement.find(kSelf); at != std::string::npos)
      statement.replace(at, kSelf.size(), name);
    add({"arithmetic/" + name + "/" + std::string(row.name), setup, statement, "x, y, whole"});
  }
}

}  // namespace

void registerExecution() {
  for (const Type& type : std::span(kPrimitiveTypes).first(kNumberKindCount)) addArithmetic(type);
  for (const Kernel& kernel : kernels()) add(kernel);
}

}  // namespace cvm
