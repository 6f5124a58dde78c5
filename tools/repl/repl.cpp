// A line that opens with a dot and a command's name is that command; all others are Cadence.
#include "tools/repl/repl.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "host/files.h"
#include "tools/cli/console.h"
#include "tools/repl/line_editor.h"
#include "tools/repl/piped_lines.h"

namespace cvm {
namespace {

constexpr std::string_view kKeysHelp =
    "\nType statements and declarations; the value of each expression is printed. A name may be declared "
    "again.\n"
    "Tab completes names and members, Up and Ctrl-R find earlier lines, and Ctrl-C cancels an input or a "
    "run.";

std::string_view firstWordOf(std::string_view line) { return line.substr(0, line.find_first_of(" \t\n")); }

Report refusal(std::string code, std::string message, std::vector<std::string> help = {}) {
  return {.diagnostics = {{.code = std::move(code), .message = std::move(message), .help = std::move(help)}}};
}

template <class T>
void moveOnto(std::vector<T>& all, std::vector<T>& more) {
  all.insert(all.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

/// The whole has the last result and the first abort.
void addTo(Report& whole, Report part) {
  moveOnto(whole.diagnostics, part.diagnostics);
  moveOnto(whole.logs, part.logs);
  moveOnto(whole.events, part.events);
  if (part.result) whole.result = std::move(part.result);
  if (!whole.failure) whole.failure = std::move(part.failure);
  whole.computation += part.computation;
}

}  // namespace

struct Repl::DotCommand {
  std::string_view name;
  std::string_view operand;
  std::string_view help;
  void (Repl::*act)(const SessionInput& operand);
};

std::span<const Repl::DotCommand> Repl::dotCommands() {
  static constexpr std::array kCommands = {
      DotCommand{".exit", "", "leave; so does Ctrl-D", &Repl::leave},
      DotCommand{".help", "", "show this help", &Repl::showHelp},
      DotCommand{".quit", "", "the same as .exit", &Repl::leave},
      DotCommand{".reset", "", "forget all definitions; the ledger stays", &Repl::reset},
      DotCommand{".type", "EXPR", "show the type of an expression, without running it", &Repl::showType}};
  return kCommands;
}

const Repl::DotCommand* Repl::findDotCommand(std::string_view line) {
  for (const DotCommand& command : dotCommands()) {
    if (command.name == firstWordOf(line)) return &command;
  }
  return nullptr;
}

Repl::Repl(EngineOptions options)
    : isJson_(options.format == ValueFormat::Json), session_(std::move(options), "repl") {
  releaseInterrupt();
}

ExitStatus Repl::converse() {
  LineEditor editor([this](std::string_view line) { return complete(line); });
  showMessage(versionOf("cvm") + ". Type .help for help, and Ctrl-D to leave.\n");
  for (std::string line; !hasEnded_;) {
    const LineEditor::Outcome outcome = editor.read(lines_.isEmpty() ? "> " : "... ", line);
    hasEnded_ = outcome == LineEditor::Outcome::End;
    if (outcome == LineEditor::Outcome::Cancelled) lines_.take();
    if (outcome != LineEditor::Outcome::Line) continue;
    lines_.add(line);
    if (lines_.isComplete()) submit();
  }
  return ExitStatus::Done;
}

ExitStatus Repl::runPipedScript() {
  PipedLines input;
  const auto goesOn = [this] { return !hasEnded_ && !wasInterrupted_; };
  for (std::string line; goesOn() && input.next(line);) {
    const bool isCommand = findDotCommand(line) != nullptr;
    if ((isCommand || beginsStatement(line)) && lines_.isComplete()) submit();
    lines_.add(line);
    if (goesOn() && (isCommand ? lines_.isComplete() : lines_.isClosed())) submit();
  }
  if (goesOn()) submit();
  if (isJson_) showReport(whole_, true);
  return hasFailed_ ? ExitStatus::Failed : ExitStatus::Done;
}

void Repl::submit() {
  SessionInput input = lines_.take();
  if (input.text.find_first_not_of(" \t\n") == std::string::npos) return;
  if (const DotCommand* command = findDotCommand(input.text)) {
    // Blanks in the place of the name keep the operand's columns right.
    std::fill_n(input.text.begin(), command->name.size(), ' ');
    (this->*command->act)(input);
  } else if (input.text.starts_with('.')) {
    const std::string word(firstWordOf(input.text));
    perform([&] { return refusal("usage", "there is no command `" + word + "`", {"`.help` lists them"}); });
  } else {
    perform([&] {
      Report report = session_.evaluate(input);
      const DotCommand* meant = findDotCommand("." + input.text);
      if (meant != nullptr && !report.succeeded() && !report.diagnostics.empty())
        report.diagnostics.front().help = {"the command is `" + std::string(meant->name) + "`"};
      return report;
    });
  }
}

void Repl::perform(const std::function<Report()>& work) {
  Report report;
  catchInterrupt();
  try {
    report = work();
  } catch (const FileError& error) {
    // An unreadable import or a busy ledger spoils one input. If it was the output, showing this fails too.
    report = refusal("file", error.what());
  }
  wasInterrupted_ = releaseInterrupt();
  hasFailed_ |= !report.succeeded() || wasInterrupted_;
  if (isJson_) return addTo(whole_, std::move(report));
  showReport(report, false);
  finishOutput();
}

std::vector<std::string> Repl::complete(std::string_view line) {
  if (!line.starts_with('.') || firstWordOf(line) != line) return session_.complete(line);
  std::vector<std::string> names;
  for (const DotCommand& command : dotCommands()) {
    if (command.name.starts_with(line)) names.emplace_back(command.name.substr(1));
  }
  return names;
}

void Repl::showHelp(const SessionInput& /*operand*/) {
  std::string text;
  for (const DotCommand& command : dotCommands())
    text += helpRow(std::string(command.name) + " " + std::string(command.operand), command.help);
  perform([&] { return Report{.logs = {text.append(kKeysHelp)}}; });
}

void Repl::showType(const SessionInput& operand) {
  perform([&] { return session_.showType(operand); });
}

void Repl::reset(const SessionInput& /*operand*/) { session_.reset(); }

void Repl::leave(const SessionInput& /*operand*/) { hasEnded_ = true; }

}  // namespace cvm
