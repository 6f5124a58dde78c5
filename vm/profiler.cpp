// Keeps a stack of its own beside the machine's, so that a probe never walks the real one.
#include "vm/profiler.h"

#include <algorithm>
#include <utility>

#include "vm/bytecode/module.h"

namespace cvm {

Profiler::Location& Profiler::locate(const Module& module, const Function& function, uint32_t position) {
  Location& location = locations_.emplace_back();
  const std::string& file = module.sources.front().path;
  if (file.empty()) return location;
  for (uint32_t index = position; index != kNoIndex; index = module.positions[index].caller) {
    const CodePosition& at = module.positions[index];
    const std::string& name = at.caller != kNoIndex ? module.names[at.function] : function.name;
    if (name.starts_with(kForwarderPrefix)) continue;
    // The compiler's own names, such as `$transaction`, are shown without their mark.
    location.functions.push_back(profile_.intern({name.substr(name.starts_with('$') ? 1 : 0), file}));
    if (!location.line && at.line != 0)
      location.line = profile_.intern({.file = module.sources[at.source].path, .line = at.line});
  }
  std::reverse(location.functions.begin(), location.functions.end());
  return location;
}

void Profiler::activate(const Meter& meter) {
  if (frames_.empty()) {
    const Profile::NodeIndex host = profile_.child(Profile::kRoot, profile_.intern({.function = "(host)"}));
    frames_.push_back({nullptr, &meter, Profile::kRoot, Profile::kRoot, host});
  } else {
    settle();
    const Frame outer = frames_.back();
    frames_.push_back({nullptr, &meter, outer.caller, outer.function, outer.charged});
  }
  settled_ = meter.used();
}

void Profiler::deactivate() noexcept {
  settle();
  while (frames_.back().address != nullptr) frames_.pop_back();
  frames_.pop_back();
  if (!frames_.empty()) settled_ = frames_.back().meter->used();
}

void Profiler::settle() noexcept {
  const uint64_t used = frames_.back().meter->used();
  const uint64_t before = std::exchange(settled_, used);
  // Between two calls, the host may have started the meter again.
  profile_.costAt(frames_.back().charged).computation += used >= before ? used - before : used;
}

void Profiler::enterFrame(const Word* frame) {
  settle();
  while (frames_.back().address >= frame) frames_.pop_back();
  const Frame caller = frames_.back();
  frames_.push_back({frame, caller.meter, caller.function, caller.function, caller.charged});
}

void Profiler::reach(const Word* frame, Location& location, uint32_t instructions) {
  settle();
  while (frames_.back().address > frame) frames_.pop_back();
  Frame& current = frames_.back();
  if (!location.functions.empty()) {
    if (location.caller != current.caller) resolve(location, current.caller);
    current.function = location.functionNode;
    current.charged = location.chargedNode;
  }
  profile_.costAt(current.charged).instructions += instructions;
}

void Profiler::resolve(Location& location, Profile::NodeIndex caller) {
  Profile::NodeIndex node = caller;
  for (const Profile::PlaceIndex function : location.functions) node = profile_.call(node, function);
  location.chargedNode = location.line ? profile_.child(node, *location.line) : node;
  location.functionNode = node;
  location.caller = caller;
}

}  // namespace cvm
