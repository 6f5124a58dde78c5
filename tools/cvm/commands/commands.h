// The commands of `cvm`. Each has a file in this folder; its row here puts it in the help, in this order.
#pragma once

#include <array>

#include "tools/cli/command_line.h"

namespace cvm {

extern const Command kRunCommand;
extern const Command kEvalCommand;
extern const Command kReplCommand;
extern const Command kDisasmCommand;
extern const Command kBenchCommand;
extern const Command kDeployCommand;
extern const Command kStateCommand;
extern const Command kTestCommand;
extern const Command kDebugCommand;
extern const Command kDapCommand;
extern const Command kInitCommand;
extern const Command kDepsCommand;

inline constexpr std::array kCommands = {&kRunCommand,   &kEvalCommand,   &kReplCommand,  &kDisasmCommand,
                                         &kBenchCommand, &kDeployCommand, &kStateCommand, &kTestCommand,
                                         &kDebugCommand, &kDapCommand,    &kInitCommand,  &kDepsCommand};

}  // namespace cvm
