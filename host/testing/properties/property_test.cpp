#include "host/testing/properties/property_test.h"

#include <algorithm>

#include "host/system/own_programs.h"
#include "host/testing/failure_text.h"
#include "host/testing/properties/checkpoint.h"
#include "host/testing/properties/generator.h"
#include "host/testing/properties/program_constants.h"
#include "host/testing/properties/sample_values.h"
#include "host/testing/properties/shape_table.h"
#include "host/testing/properties/shrinker.h"
#include "runtime/json/json_cadence.h"
#include "vm/bytecode/bundle.h"

namespace cvm {
namespace {

constexpr uint64_t kDiscardsForEachRun = 50;
constexpr uint64_t kDiscardsAlwaysAllowed = 1000;

// Shrinking ends at either. Neither is a time, so that a seed always gives the same counterexample.
constexpr uint64_t kMostShrinkingRuns = 20'000;
constexpr uint64_t kMostShrinkingComputation = 3'000'000'000;
/// About what copying, writing and building one part of a sample costs.
constexpr uint64_t kComputationForEachPart = 100;

size_t partCountOf(const Sample& sample) {
  size_t count = 1;
  for (const Sample& part : sample.parts) count += partCountOf(part);
  return count;
}

/// Two failures with one site count as one bug. Otherwise shrinking an amount to zero would often trade the
/// bug for a refusal to deposit nothing.
std::string siteOf(const Abort& abort) {
  std::string site(codeName(abort.code));
  const auto isUsers = [](const StackFrame& frame) { return !isOwnProgramPath(frame.file); };
  const auto innermost = std::ranges::find_if(abort.stack, isUsers);
  if (innermost == abort.stack.end() || abort.code == AbortCode::ComputationLimit) return site;
  for (const StackFrame* frame : {&*innermost, &abort.stack.back()})
    site += " " + frame->file + ":" + std::to_string(frame->line);
  return site;
}

std::string countOf(uint64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

class PropertyRun {
 public:
  PropertyRun(TestBed& bed, const Program& program, const ValueShape& call, const PropertyOptions& options)
      : bed_(bed),
        machine_(bed.engine().machine()),
        program_(program),
        call_(call),
        options_(options),
        checkpoint_(bed) {}

  void run(Generator& generator, TestResult& result) {
    try {
      search(generator, result);
    } catch (...) {
      checkpoint_.restore();
      throw;
    }
    checkpoint_.restore();
  }

 private:
  struct Trial {
    enum class Outcome : uint8_t { Passed, Assumption, Initializer, Failed };

    Outcome outcome = Outcome::Passed;
    Abort abort;                // Unless it passed.
    bool hasArguments = false;  // Whether they could be built, so that the test was called.

    bool isDiscarded() const { return outcome == Outcome::Assumption || outcome == Outcome::Initializer; }
  };

  void search(Generator& generator, TestResult& result) {
    const uint64_t mostDiscards = std::max(kDiscardsForEachRun * options_.runs, kDiscardsAlwaysAllowed);
    uint64_t& runs = result.runs.emplace(0);
    for (uint64_t discards = 0; runs < options_.runs;) {
      Sample sample = generator.draw(call_);
      Trial trial = attempt(sample);
      const bool hasRefusedStruct = trial.isDiscarded() && !trial.hasArguments;
      if (hasRefusedStruct && mend(sample, generator)) trial = attempt(sample);
      if (!trial.isDiscarded()) ++runs;
      if (trial.outcome == Trial::Outcome::Failed)
        return explain(std::move(sample), std::move(trial.abort), result);
      // A struct that could not be mended has been drawn many times.
      if (trial.isDiscarded()) discards += trial.hasArguments ? 1 : kDiscardsForEachRun;
      if (discards >= mostDiscards) return giveUp(trial, discards, result);
    }
  }

  void prepareRun() {
    checkpoint_.prepareRun();
    // A generated number makes many a loop endless, so here there is always a limit.
    const uint64_t limit = bed_.engine().options().limits.computation;
    machine_.runtime().meter.reset(limit != Meter::kUnlimited ? limit : TestChain::kDefaultComputation);
  }

  /// False if some struct is still refused. This is a run of its own, since initialisers may have effects.
  bool mend(Sample& sample, Generator& generator) try {
    prepareRun();
    replaceRefusedStructs(machine_, sample, [&](const ValueShape& shape) { return generator.redraw(shape); });
    return true;
  } catch (const Abort& abort) {
    if (abort.code == AbortCode::Interrupted) throw;
    return false;
  }

  Trial attempt(const Sample& sample, std::optional<std::string>* json = nullptr) {
    bed_.takeDiscard();
    Trial trial;
    try {
      prepareRun();
      const std::vector<Value> arguments = buildArguments(machine_, sample);
      if (json != nullptr) *json = exported(arguments);
      trial.hasArguments = true;
      machine_.call(*program_.instance, call_.name, arguments);
    } catch (Abort& abort) {
      if (abort.code == AbortCode::Interrupted) throw;
      const bool isFailure = trial.hasArguments || abort.code == AbortCode::MemoryLimit;
      trial.outcome = isFailure ? Trial::Outcome::Failed : Trial::Outcome::Initializer;
      trial.abort = std::move(abort);
    }
    if (bed_.takeDiscard()) trial.outcome = Trial::Outcome::Assumption;
    computation_ += machine_.runtime().meter.used() + kComputationForEachPart * partCountOf(sample);
    const std::atomic<bool>* interrupt = bed_.engine().options().interrupt;
    if (interrupt != nullptr && *interrupt) raise(AbortCode::Interrupted);
    return trial;
  }

  /// An argument that JSON-Cadence has no form for, such as a struct that holds a `Block`, is null.
  std::string exported(const std::vector<Value>& arguments) {
    const auto write = [this](const Value& argument) {
      try {
        return Json::verbatim(exportJson(machine_.runtime(), argument.word()));
      } catch (const Abort& abort) {
        if (abort.code == AbortCode::Interrupted) throw;
        return Json(nullptr);
      }
    };
    return Json::array(arguments, write).text();
  }

  /// Says how far it got.
  std::string shrinkFailure(Sample& sample, Abort& abort) {
    // What the aborted run held stays on the heap, so any other would now fail too.
    if (abort.code == AbortCode::MemoryLimit) return "not shrunk";
    const std::string site = siteOf(abort);
    const auto computation = [this] { return computation_ + bed_.chain().computationUsed(); };
    const uint64_t lastComputation = computation() + kMostShrinkingComputation;
    uint64_t runs = 0;
    bool isCutShort = false;
    sample = shrink(std::move(sample), [&](const Sample& candidate) {
      isCutShort = ++runs > kMostShrinkingRuns || computation() > lastComputation;
      if (isCutShort) return Verdict::GiveUp;
      Trial trial = attempt(candidate);
      if (trial.isDiscarded()) return Verdict::Discarded;
      if (trial.outcome == Trial::Outcome::Passed || siteOf(trial.abort) != site) return Verdict::Passes;
      abort = std::move(trial.abort);
      return Verdict::Fails;
    });
    return isCutShort ? "shrunk for as long as is allowed" : "shrunk";
  }

  void explain(Sample sample, Abort abort, TestResult& result) {
    options_.onPhase(PropertyOptions::Phase::Shrinking);
    const std::string extent = shrinkFailure(sample, abort);
    options_.onPhase(PropertyOptions::Phase::Replaying);
    const bool failsAgain = attempt(sample, &result.counterexample).outcome == Trial::Outcome::Failed;

    std::string text =
        "counterexample: " + sourceOf(sample) + "\nfound after " + countOf(*result.runs, "run");
    text += ", and " + extent + "; repeat it with " + options_.repeatingFlags + "\n";
    if (!failsAgain)
      text += "it passed when it was tried again, so the test depends on more than its arguments\n";
    result.failure = text + failureText(bed_.engine(), std::move(abort));
  }

  void giveUp(const Trial& last, uint64_t discards, TestResult& result) const {
    const bool isAssumption = last.outcome == Trial::Outcome::Assumption;
    result.failure = "error: too many runs were discarded: " + std::to_string(discards) + ", while only " +
                     std::to_string(*result.runs) + " of " + std::to_string(options_.runs) +
                     " counted; bring the arguments into range instead, as `n % 100` does\nrepeat it with " +
                     options_.repeatingFlags + "\nthe last was discarded by " +
                     (isAssumption ? "`Test.assume`" : "an initialiser that aborted");
    if (!last.abort.message.empty()) *result.failure += ":\n" + failureText(bed_.engine(), last.abort);
  }

  TestBed& bed_;
  Machine& machine_;
  const Program& program_;
  const ValueShape& call_;
  const PropertyOptions& options_;
  Checkpoint checkpoint_;
  uint64_t computation_ = 0;  // Of the test's own code, in all runs.
};

}  // namespace

TestResult runProperty(TestBed& bed, const Program& program, const FunctionNode& test,
                       const PropertyOptions& options) {
  TestResult result{.name = std::string(test.name.text)};
  Engine& engine = bed.engine();
  try {
    const ShapeTable shapes(engine, test, engine.machine().functionType(*program.instance, result.name));
    // Each test has a sequence of its own, so that it is the same when it runs alone.
    Generator generator(options.seed ^ hashText(result.name), constantsFor(bed, program, test),
                        bed.chain().accounts());
    PropertyRun(bed, program, shapes.call(), options).run(generator, result);
  } catch (const ShapeTable::Refusal& refusal) {
    Diagnostic error{.code = std::string(codeName(AbortCode::InvalidEntryPointArgument)),
                     .message = refusal.reason};
    error.place = Excerpt::of(*program.source, refusal.parameter->range);
    error.help = {
        "a test can take numbers, `Bool`, `Address`, strings, characters, paths and enums, and optionals, "
        "arrays, dictionaries and structs of those"};
    result.runs = 0;
    result.failure = failureText({error});
  }
  return result;
}

}  // namespace cvm
