#include "host/testing/call_recorder.h"

#include <algorithm>

#include "host/ledger/ledger.h"
#include "runtime/print.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

constexpr size_t kLongestValue = 160;
constexpr uint64_t kComputationForOneValue = 1000;

/// Drops each "A.0000000000000007." that is not inside a string.
std::string withoutAddressesOfTypes(std::string_view text) {
  constexpr size_t kLocationSize = std::string_view("A.0000000000000007.").size();
  std::string plain;
  bool isInString = false;
  for (size_t at = 0; at < text.size(); ++at) {
    const std::string_view ahead = text.substr(at, kLocationSize);
    const bool isLocation =
        ahead.starts_with("A.") && ahead.find_first_not_of("0123456789abcdef", 2) == kLocationSize - 1;
    if (!isInString && isLocation) at += kLocationSize;
    if (isInString && text[at] == '\\') {
      plain += text[at++];
    } else if (text[at] == '"') {
      isInString = !isInString;
    }
    plain += text[at];
  }
  return plain;
}

/// A function that a contract declares, and not one that the compiler has made.
bool isContractFunction(const Routine& routine) {
  const std::string& name = routine.function->name;
  return routine.instance->module->location.starts_with("A.") && name.find('$') == std::string::npos;
}

}  // namespace

std::string briefText(Runtime& runtime, const Value& value) {
  const Meter before = runtime.meter;
  runtime.meter.reset(kComputationForOneValue);
  std::string text;
  try {
    text = abbreviate(withoutAddressesOfTypes(printForLog(runtime, value.word())), kLongestValue);
  } catch (const Abort&) {
    text = "...";  // It is too large, or a reference in it is dead.
  }
  runtime.meter = before;
  return text;
}

void CallRecorder::attach(Engine& engine) {
  if (std::ranges::find(engines_, &engine) == engines_.end()) engines_.push_back(&engine);
}

bool CallRecorder::isUsersWork(Engine& engine) const {
  LedgerHooks& hooks = Ledger::of(engine).hooks();
  const bool isTheTest = hooks.testBackend() != nullptr;
  return trace_.isOn() && (isTheTest || (trace_.depth() != 0 && !hooks.isSupplying()));
}

void CallRecorder::showEvent(Engine& engine, const Value& event) {
  if (isUsersWork(engine)) trace_.add("emit " + briefText(engine.runtime(), event));
}

void CallRecorder::reach(PausePoint& point) {
  if (point.returned != kNoIndex) return leave(point);
  if (point.opensFunction && isContractFunction(*point.routine)) enter(point);
}

void CallRecorder::enter(const PausePoint& point) {
  Machine& running = machine();
  const auto engine =
      std::ranges::find_if(engines_, [&](Engine* each) { return &each->machine() == &running; });
  if (!isUsersWork(**engine)) return;
  std::string arguments;
  for (const FrameValue& local : innermostFrame().locals()) {
    const bool isParameter = local.local->details.role == Local::Role::Variable && local.name != "self" &&
                             local.name != "base" && local.state == FrameValue::State::Present;
    if (!isParameter) continue;
    arguments.append(arguments.empty() ? "" : ", ").append(local.name).append(": ");
    arguments += briefText(running.runtime(), local.value);
  }
  calls_.push_back({depth(), trace_.depth()});
  trace_.open(point.routine->function->name + "(" + arguments + ")");
}

void CallRecorder::leave(const PausePoint& point) {
  if (calls_.empty() || calls_.back().depth != depth()) return;
  const size_t depthInTrace = calls_.back().depthInTrace;
  calls_.pop_back();
  const Value result = innermostFrame().valueIn(point.returned);
  if (result.word() != kVoid) trace_.conclude(depthInTrace, "-> " + briefText(machine().runtime(), result));
  trace_.closeDownTo(depthInTrace);
}

// The calls that it ends are those of its own activation, and the innermost of them has the message.
void CallRecorder::abort(const Abort& abort) {
  const size_t activation = depth().activation;
  std::string outcome = "aborted: " + abbreviate(abort.message, kLongestValue);
  for (auto call = calls_.rbegin(); call != calls_.rend() && call->depth.activation == activation; ++call)
    trace_.conclude(call->depthInTrace, std::exchange(outcome, "aborted"));
}

void CallRecorder::endActivation(size_t activation) noexcept {
  for (; !calls_.empty() && calls_.back().depth.activation >= activation; calls_.pop_back())
    trace_.closeDownTo(calls_.back().depthInTrace);
}

}  // namespace cvm
