// The flags that choose a flow.json, and the accounts that are named through it.
#pragma once

#include "tools/cli/command_line.h"

namespace cvm {

inline constexpr Flag kConfigPath{"--config-path", "FILE", "the project's flow.json; several are merged"};
inline constexpr Flag kShortConfigPath{"-f", "FILE", "the same as --config-path"};
inline constexpr Flag kNetwork{"--network", "NAME",
                               "whose aliases and deployments count (default: emulator)"};
inline constexpr Flag kShortNetwork{"-n", "NAME", "the same as --network"};

/// Those that the line names.
std::vector<std::string> namedProjectPaths(const CommandLine& line);

/// Those, or else the nearest flow.json above the working directory, or else above `file`; empty if there is
/// none.
std::vector<std::string> projectPathsOf(const CommandLine& line, const std::string& file = {});

/// "0x1", the same without "0x", or the name of an account in the project that `projectPathsOf` gives.
uint64_t parseAccount(const std::string& text, const CommandLine& line, const std::string& file = {});

}  // namespace cvm
