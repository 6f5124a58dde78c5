#include "tools/cvm/debug/expression_completion.h"

#include <set>

#include "host/debugging/debug_error.h"
#include "host/session/session.h"

namespace cvm {

std::vector<std::string> completionsOf(StoppedRun& run, size_t frame, std::string_view typed) {
  const std::string_view start = lastWordOf(typed);
  std::string_view before = typed.substr(0, typed.size() - start.size());
  std::set<std::string> names;
  const auto addChildren = [&](uint32_t handle) {
    if (handle == 0 || run.isIndexed(handle)) return;
    for (StoppedRun::Variable& each : run.childrenOf(handle)) {
      const bool isName = lastWordOf(each.name) == each.name;  // That of an attachment is in brackets.
      if (isName && each.name.starts_with(start)) names.insert(std::move(each.name));
    }
  };
  if (before.ends_with('.')) {
    before.remove_suffix(before.ends_with("?.") ? 2 : 1);
    const std::string receiver(before.substr(before.find_last_of(" (") + 1));
    try {
      addChildren(run.evaluate(frame, receiver, PreviewSize::Brief).handle);
    } catch (const DebugError&) {
      // What is half typed is often wrong, and then there is nothing to offer.
    }
  } else {
    for (const StoppedRun::Scope& scope : run.scopesOf(frame)) addChildren(scope.handle);
  }
  return {names.begin(), names.end()};
}

}  // namespace cvm
