// The commands of `cvm debug` that look at the source and at a stopped run.
#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "compiler/diagnostics/source.h"
#include "host/bundling.h"
#include "host/debugging/debug_error.h"
#include "host/support/files.h"
#include "tools/cli/console.h"
#include "tools/cvm/debug/terminal_session.h"
#include "tools/cvm/debug/typed_place.h"

namespace cvm {
namespace {

constexpr uint64_t kLinesListed = 10;
constexpr size_t kChildrenExplored = 20;

std::string expressionIn(std::string_view operand) {
  if (operand.empty()) throw DebugError("give an expression");
  return std::string(operand);
}

void showSourceLine(const Source& source, uint32_t line, bool isCurrent) {
  constexpr size_t kNumberWidth = 4;
  constexpr size_t kLongestLine = 400;
  std::string number = std::to_string(line);
  number.insert(0, kNumberWidth - std::min(kNumberWidth, number.size()), ' ');
  const std::string_view whole = source.text(source.lineRange(line));
  std::string text;
  for (size_t at = 0; at < whole.size() && (at < kLongestLine || (whole[at] & 0xC0) == 0x80); ++at)
    whole[at] == '\t' ? text.append("    ") : text.append(1, whole[at]);
  if (whole.size() > kLongestLine) text += "...";
  printUserLine((isCurrent ? "=>" : "  ") + number + (text.empty() ? "" : "  " + text));
}

void showVariables(const std::vector<StoppedRun::Variable>& variables, const std::string& indent = "") {
  for (const StoppedRun::Variable& each : variables) printLine(indent + each.name + " = " + each.value);
}

}  // namespace

TerminalSession::Stop& TerminalSession::stopState() {
  if (!stop_) throw DebugError("the program is not running; use `run` or `start`");
  return *stop_;
}

const SourceFile& TerminalSession::currentFile() {
  if (stop_) return *stopped().frame(selected()).file;
  const std::string content = readFile(launch_.program);
  if (!isBytecodeFile(launch_.program, content)) return files_.open(launch_.program);
  const Bundle bundle = readBytecodeFile(launch_.program, content);
  const SourceFile& source = files_.of(bundle.back().source);
  files_.forgetModules();
  return source;
}

// The stack.

void TerminalSession::showFrame(size_t index) {
  const StoppedRun::Frame shown = stopped().frame(index);
  printUserLine("#" + std::to_string(index) + "  " + shown.function + " at " + shown.file->name + ":" +
                std::to_string(shown.line));
}

void TerminalSession::showCurrentLine() {
  const StoppedRun::Frame current = stopped().frame(selected());
  showSourceLine(Source(current.file->name, current.file->text), current.line, true);
  listedFile_ = nullptr;
}

void TerminalSession::selectFrame(size_t index) {
  if (index >= stopped().frameCount())
    throw DebugError("there is no such frame; the stack has " + std::to_string(stopped().frameCount()));
  stopState().frame = index;
  showFrame(index);
  showCurrentLine();
}

void TerminalSession::backtrace(Operand operand) {
  Operand rest = operand;
  const bool isFull = takeWord(rest) == "full";
  const size_t total = stopped().frameCount();
  const size_t shown = std::min<uint64_t>(total, numberOr(isFull ? rest : operand, total));
  for (size_t index = 0; index < shown; ++index) {
    showFrame(index);
    if (isFull) showVariables(variablesOf(index, false), "    ");
  }
  if (shown < total) printLine("(" + std::to_string(total - shown) + " more)");
}

void TerminalSession::frame(Operand operand) { selectFrame(numberOr(operand, selected())); }

void TerminalSession::up(Operand operand) {
  const size_t above = stopped().frameCount() - 1 - selected();
  if (above == 0) throw DebugError("this is the outermost frame");
  selectFrame(selected() + std::min<uint64_t>(above, numberOr(operand, 1)));
}

void TerminalSession::down(Operand operand) {
  if (selected() == 0) throw DebugError("this is the innermost frame");
  selectFrame(selected() - std::min<uint64_t>(selected(), numberOr(operand, 1)));
}

void TerminalSession::list(Operand operand) {
  const StoppedRun::Frame current = stop_ ? stopped().frame(selected()) : StoppedRun::Frame{};
  if (!operand.empty() || listedFile_ == nullptr) {
    const TypedPlace place(operand.empty() ? std::to_string(current.line) : std::string(operand),
                           currentFile(), files_);
    if (place.file == nullptr) throw DebugError("give LINE or FILE:LINE");
    listedFile_ = place.file;
    nextListedLine_ = std::max(place.line, kLinesListed / 2 + 1) - kLinesListed / 2;
  }
  const Source source(listedFile_->name, listedFile_->text);
  const uint32_t lineCount = source.lineCount() - (source.text().ends_with('\n') ? 1 : 0);
  if (nextListedLine_ > lineCount)
    throw DebugError(listedFile_->name + " ends on line " + std::to_string(lineCount));
  for (uint64_t shown = 0; shown < kLinesListed && nextListedLine_ <= lineCount; ++shown) {
    const auto line = static_cast<uint32_t>(nextListedLine_++);
    showSourceLine(source, line, listedFile_ == current.file && line == current.line);
  }
}

// Values.

void TerminalSession::print(Operand operand) {
  printLine(stopped().evaluate(selected(), expressionIn(operand), PreviewSize::Full).value);
}

void TerminalSession::showType(Operand operand) {
  printLine(stopped().evaluate(selected(), expressionIn(operand), PreviewSize::Brief).type);
}

void TerminalSession::explore(Operand operand) {
  Stop& state = stopState();
  if (!operand.empty() || state.explored == 0) {
    const StoppedRun::Variable whole =
        stopped().evaluate(selected(), expressionIn(operand), PreviewSize::Full);
    state.explored = whole.handle;
    state.exploredCount = 0;
    if (whole.handle == 0) return printLine(whole.value);
  }
  // One more than is shown tells whether there are more.
  std::vector<StoppedRun::Variable> children =
      stopped().childrenOf(state.explored, state.exploredCount, kChildrenExplored + 1);
  const bool hasMore = children.size() > kChildrenExplored;
  if (hasMore) children.pop_back();
  showVariables(children);
  state.exploredCount += children.size();
  if (hasMore) printLine("(press Enter for more)");
}

void TerminalSession::display(Operand operand) {
  if (!operand.empty()) displays_.emplace_back(operand);
  if (stop_) showDisplays();
}

void TerminalSession::undisplay(Operand operand) {
  if (operand.empty()) return displays_.clear();
  const uint64_t number = numberOr(operand, 0);
  if (number == 0 || number > displays_.size())
    throw DebugError("there is no display " + std::string(operand));
  displays_.erase(displays_.begin() + static_cast<ptrdiff_t>(number - 1));
}

void TerminalSession::showDisplays() {
  for (size_t index = 0; index < displays_.size(); ++index) {
    const std::string value = stopped().valueOrProblem(selected(), displays_[index], PreviewSize::Brief);
    printUserLine(std::to_string(index + 1) + ": " + displays_[index] + " = " + value);
  }
}

std::vector<StoppedRun::Variable> TerminalSession::variablesOf(size_t frame, bool areGlobal) {
  std::vector<StoppedRun::Variable> all;
  for (const StoppedRun::Scope& scope : stopped().scopesOf(frame)) {
    if ((scope.name == StoppedRun::kGlobals) == areGlobal)
      std::ranges::move(stopped().childrenOf(scope.handle), std::back_inserter(all));
  }
  return all;
}

void TerminalSession::showScopes(bool areGlobal) {
  const std::vector<StoppedRun::Variable> variables = variablesOf(selected(), areGlobal);
  showVariables(variables);
  if (variables.empty()) printLine(areGlobal ? "No globals." : "No locals.");
}

void TerminalSession::info(Operand operand) {
  const auto asksFor = [&](std::string_view subject) {
    return !operand.empty() && subject.starts_with(operand);
  };
  if (asksFor("breakpoints")) return listBreakpoints();
  if (asksFor("locals") || asksFor("args")) return showScopes(false);
  if (asksFor("globals")) return showScopes(true);
  if (asksFor("frame")) return frame({});
  if (asksFor("stack")) return backtrace({});
  if (asksFor("display")) return showDisplays();
  throw DebugError("write `info locals`, or `globals`, `breakpoints`, `frame`, `stack` or `display`");
}

}  // namespace cvm
