// The file's extension chooses its format.
#include "tools/cli/profile_output.h"

#include "host/profiling/profile_formats.h"
#include "host/support/files.h"
#include "tools/cli/console.h"

namespace cvm {

ProfileOutput::ProfileOutput(const CommandLine& line, OutputFiles& outputs)
    : path_(line.value(kProfile)),
      measure_(line.choice(kProfileBy, {"cost", "computation"}) == "cost" ? Measure::Cost
                                                                          : Measure::Computation) {
  if (!path_ && line.has(kProfileBy)) throw UsageError("--profile-by needs --profile");
  if (path_ && !path_->ends_with(".svg") && !path_->ends_with(".folded") && !path_->ends_with(".txt"))
    throw UsageError("the name of --profile chooses its format, and must end in .svg, .folded or .txt");
  if (path_) outputs.claim(*path_);
}

void ProfileOutput::write(const Profile& profile, std::string_view title) const {
  if (!path_) return;
  const WeightedProfile weighted(profile, measure_);
  if (weighted.total(Profile::kRoot) != 0) showMessage("\n" + profileTable(weighted));
  replaceFile(*path_, path_->ends_with(".svg") ? flameGraph(weighted, title) : foldedStacks(weighted));
}

}  // namespace cvm
