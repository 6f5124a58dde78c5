// What --profile asks for.
#pragma once

#include "host/profiling/weighted_profile.h"
#include "tools/cli/command_line.h"
#include "tools/cli/output_files.h"

namespace cvm {

inline constexpr Flag kProfile{
    "--profile", "FILE",
    "show where the work goes, and write a flame graph (.svg) or stacks (.folded, .txt)"};
inline constexpr Flag kProfileBy{"--profile-by", "cost|computation",
                                 "weigh instructions and computation (the default), or computation alone"};

class ProfileOutput {
 public:
  /// Throws UsageError or FileError now, so that no run is wasted.
  ProfileOutput(const CommandLine& line, OutputFiles& outputs);

  /// Shows the table on standard error and writes the file, if a profile was asked for.
  void write(const Profile& profile, std::string_view title) const;

 private:
  std::optional<std::string> path_;
  Measure measure_;
};

}  // namespace cvm
