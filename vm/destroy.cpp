// `destroy`. A resource's events are made before anything in it is destroyed, and emitted after all of it is.
#include <algorithm>

#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/ownership.h"
#include "vm/machine_state.h"

namespace cvm {
namespace {

class Destruction {
 public:
  explicit Destruction(MachineState& vm) : vm_(vm) {}

  void run(Container& root) {
    visit(root);
    while (!pending_.empty()) {
      const Task task = std::move(pending_.back());
      pending_.pop_back();
      if (task.isEvent) {
        vm_.host.emit(task.value);
      } else {
        visit(task.value.as<Container>());
      }
    }
  }

 private:
  struct Task {
    Value value;  // An event to emit, or a resource to visit.
    bool isEvent;
    Value anchor;  // Lets an attachment's events find its base.
  };

  void visit(Container& resource) {
    vm_.runtime.meter.charge(1);
    if (resource.kind == ObjectKind::Composite) scheduleEvents(resource);
    const size_t first = pending_.size();
    if (resource.kind == ObjectKind::Array) {
      const auto& array = static_cast<Array&>(resource);
      for (size_t index = 0; index < array.length && array.packing() == Packing::Counted; ++index)
        schedule(array.load(index));
    } else if (resource.kind == ObjectKind::Dictionary) {
      forEachCountedWord(static_cast<Dictionary&>(resource), [this](Word part) { schedule(part); });
    } else {
      scheduleParts(static_cast<Composite&>(resource));
    }
    std::reverse(pending_.begin() + static_cast<ptrdiff_t>(first), pending_.end());
  }

  void scheduleParts(Composite& composite) {
    for (uint32_t slot = 1; slot < composite.layout().boxedSlots; ++slot) schedule(composite.slots()[slot]);
    for (const Word attachment : attachmentsOf(composite)) {
      const Value base = makeReference(vm_.runtime, toWord(&composite));
      pending_.push_back(
          {Value::share(attachment), false, makeReference(vm_.runtime, attachment, &base.as<Reference>())});
    }
  }

  void schedule(Word part) {
    part = withoutSomes(part);
    if (isObject(part) && toObject(part)->isContainer() && isResource(toObject(part)->type)) {
      pending_.push_back({Value::share(part), false, {}});
    }
  }

  void scheduleEvents(Container& resource) {
    Routine* makeEvents = vm_.classOf(resource.type).destroyEvents;
    if (makeEvents == nullptr) return;
    const Value self = Value::share(&resource);
    const Value events = invoke(vm_, *makeEvents, {&self, 1});
    if (!isObjectOf(events.word(), ObjectKind::Array)) return;
    for (size_t index = events.as<Array>().length; index-- > 0;) {
      Value event = elementAt(vm_.runtime, events.as<Array>(), index);
      if (isObjectOf(event.word(), ObjectKind::Composite)) pending_.push_back({std::move(event), true, {}});
    }
  }

  MachineState& vm_;
  std::vector<Task> pending_;
};

}  // namespace

bool isDestroyedSilently(MachineState& vm, const Type* composite) {
  const auto holdsResource = [](const Layout::Field& field) { return isResource(field.type); };
  return vm.classOf(composite).destroyEvents == nullptr &&
         std::ranges::none_of(composite->nominal->layout->fields, holdsResource);
}

void destroyResource(MachineState& vm, Word resource) {
  resource = withoutSomes(resource);
  if (!isObject(resource) || !toObject(resource)->isContainer()) return;
  auto& container = *toObject<Container>(resource);
  if (vm.hasDestroyEvents) Destruction(vm).run(container);
  invalidateReferences(container);
}

}  // namespace cvm
