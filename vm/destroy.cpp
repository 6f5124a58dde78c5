// `destroy`. A resource's events are made before anything in it is destroyed, and emitted after all of it is.
#include <algorithm>

#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"
#include "vm/machine_state.h"

namespace cvm {
namespace {

class Destruction {
 public:
  explicit Destruction(MachineState& vm) : vm_(vm) {}

  void run(Container& root) {
    pending_.push_back({Value::share(&root)});
    while (!pending_.empty()) {
      const Task task = std::move(pending_.back());
      pending_.pop_back();
      task.isEvent ? vm_.host.emit(task.value) : visit(task);
    }
  }

 private:
  struct Task {
    Value value;  // An event to emit, or a resource to visit.
    bool isEvent = false;
    /// No program can get at a removed field, so one whose type is gone too must not stand in the way.
    bool isInRemnant = false;
    Value anchor;  // Lets an attachment's events find its base.
  };

  void visit(const Task& task) {
    vm_.runtime.meter.charge(1);
    if (!task.isInRemnant) requireLoaded(task.value.word());
    const Value flat = unpaged(vm_.runtime, task.value.word());
    auto& resource = flat.as<Container>();
    if (resource.kind == ObjectKind::Composite) scheduleEvents(resource);
    const size_t first = pending_.size();
    const auto add = [&](Word part) { schedule(part, task.isInRemnant); };
    if (resource.kind == ObjectKind::Array) {
      const auto& array = static_cast<Array&>(resource);
      if (array.packing() == Packing::Counted) std::ranges::for_each(array.elements<Word>(), add);
    } else if (resource.kind == ObjectKind::Dictionary) {
      forEachCountedWord(static_cast<Dictionary&>(resource), add);
    } else {
      scheduleParts(static_cast<Composite&>(resource), task.isInRemnant);
    }
    std::reverse(pending_.begin() + static_cast<ptrdiff_t>(first), pending_.end());
  }

  void scheduleParts(Composite& composite, bool isInRemnant) {
    scheduleFields(composite, isInRemnant);
    if (const Composite* remnant = remnantOf(composite)) scheduleFields(*remnant, true);
    for (const Word attachment : attachmentsOf(composite)) {
      const Value base = makeReference(vm_.runtime, toWord(&composite));
      pending_.push_back({.value = Value::share(attachment),
                          .isInRemnant = isInRemnant,
                          .anchor = makeReference(vm_.runtime, attachment, &base.as<Reference>())});
    }
  }

  void scheduleFields(const Composite& composite, bool isInRemnant) {
    for (uint32_t slot = 1; slot < composite.layout().boxedSlots; ++slot)
      schedule(composite.slots()[slot], isInRemnant);
  }

  void schedule(Word part, bool isInRemnant) {
    part = withoutSomes(part);
    if (!isObject(part) || !toObject(part)->isContainer()) return;
    // The type of a container does not tell whether the elements are resources if theirs is gone.
    const Type* type = toObject(part)->type;
    const bool mayHoldResources = type->nominal == nullptr && vm_.runtime.standIns.partOf(type) != nullptr;
    if (isResource(type) || mayHoldResources)
      pending_.push_back({.value = Value::share(part), .isInRemnant = isInRemnant});
  }

  void scheduleEvents(Container& resource) {
    Routine* makeEvents = vm_.classOf(resource.type).destroyEvents;
    if (makeEvents == nullptr) return;
    const Value self = Value::share(&resource);
    const Value events = invoke(vm_, *makeEvents, {&self, 1});
    if (!isObjectOf(events.word(), ObjectKind::Array)) return;
    for (size_t index = events.as<Array>().length; index-- > 0;) {
      Value event = elementAt(vm_.runtime, events.as<Array>(), index);
      if (isObjectOf(event.word(), ObjectKind::Composite)) pending_.push_back({std::move(event), true});
    }
  }

  MachineState& vm_;
  std::vector<Task> pending_;
};

}  // namespace

bool isDestroyedSilently(MachineState& vm, const Type* composite) {
  const auto holdsResource = [](const Layout::Field& field) { return isResource(field.type); };
  return vm.classOf(composite).destroyEvents == nullptr && !isStandIn(composite) &&
         std::ranges::none_of(composite->nominal->layout->fields, holdsResource);
}

void destroyResource(MachineState& vm, Word resource) {
  resource = withoutSomes(resource);
  if (!isObject(resource) || !toObject(resource)->isContainer()) return;
  auto& container = *toObject<Container>(resource);
  if (vm.runtime.inspectsDestroyed) Destruction(vm).run(container);
  invalidateReferences(container);
}

}  // namespace cvm
