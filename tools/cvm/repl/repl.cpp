// A line that opens with a dot and a command's name is that command; all others are Cadence.
#include "tools/cvm/repl/repl.h"

#include <algorithm>
#include <array>
#include <utility>

#include "host/support/files.h"
#include "tools/cli/console.h"
#include "tools/cvm/repl/line_editor.h"
#include "tools/cvm/repl/piped_lines.h"

namespace cvm {
namespace {

constexpr std::string_view kKeysHelp[] = {"",
                                          "Type statements and declarations; the value of each expression is "
                                          "printed. A name may be declared again.",
                                          "Tab completes names and members, Up and Ctrl-R find earlier "
                                          "lines, and Ctrl-C cancels an input or a run."};

std::string_view firstWordOf(std::string_view line) { return line.substr(0, line.find_first_of(" \t\n")); }

Report refusal(std::string code, std::string message, std::vector<std::string> help = {}) {
  return {.diagnostics = {{.code = std::move(code), .message = std::move(message), .help = std::move(help)}}};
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
    : isJson_(options.format == ValueFormat::Json),
      keepsLedger_(!options.environment.statePath.empty()),
      session_(std::move(options), "repl") {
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
    // A paste has several lines, and as in a script one may go on with a statement that looks complete.
    for (size_t start = 0, end = 0; start <= line.size() && goesOn(); start = end + 1) {
      end = std::min(line.find('\n', start), line.size());
      addScriptLine(line.substr(start, end - start));
    }
    if (goesOn() && lines_.isComplete()) submit();
    if (std::exchange(wasInterrupted_, false)) lines_.take();
  }
  return ExitStatus::Done;
}

void Repl::addScriptLine(const std::string& line) {
  const bool isCommand = findDotCommand(line) != nullptr;
  if ((isCommand || beginsStatement(line)) && lines_.isComplete()) submit();
  lines_.add(line);
  if (goesOn() && (isCommand ? lines_.isComplete() : lines_.isClosed())) submit();
}

ExitStatus Repl::runPipedScript() {
  PipedLines input;
  for (std::string line; goesOn() && input.next(line);) addScriptLine(line);
  if (goesOn()) submit();
  if (isJson_) finishRun(hasCommitted_, [this] { showReport(whole_, true); });
  return hasFailed_ ? ExitStatus::Failed : ExitStatus::Done;
}

void Repl::submit() {
  SessionInput input = lines_.take();
  if (input.text.find_first_not_of(" \t\n") == std::string::npos) return;
  lastLine_ =
      input.firstLine + static_cast<uint32_t>(std::count(input.text.begin(), input.text.end() - 1, '\n'));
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
  hasCommitted_ |= keepsLedger_ && report.kind == RunKind::Transaction && report.succeeded();
  if (isJson_) return appendReport(whole_, std::move(report));
  try {
    showReport(report, false);
    finishOutput();
  } catch (const FileError& error) {
    // The inputs after this one will not run, so the command has failed all the same.
    if (!hasCommitted_) throw;
    throw FileError(std::string(error.what()) + "; the inputs that succeeded up to line " +
                    std::to_string(lastLine_) + " were committed, and stand");
  }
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
  Report help;
  for (const DotCommand& command : dotCommands()) {
    help.logs.push_back(
        helpRow(std::string(command.name) + " " + std::string(command.operand), command.help));
    help.logs.back().pop_back();
  }
  help.logs.insert(help.logs.end(), std::begin(kKeysHelp), std::end(kKeysHelp));
  perform([&] { return help; });
}

void Repl::showType(const SessionInput& operand) {
  perform([&] { return session_.showType(operand); });
}

void Repl::reset(const SessionInput& /*operand*/) { session_.reset(); }

void Repl::leave(const SessionInput& /*operand*/) { hasEnded_ = true; }

}  // namespace cvm
