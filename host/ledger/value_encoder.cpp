#include "host/ledger/value_encoder.h"

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/integer.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"
#include "runtime/value_walk.h"
#include "stdlib/account/account_values.h"
#include "stdlib/bytes.h"

namespace cvm {
namespace {

constexpr size_t kChargeInterval = 4096;
/// A record that gets this far is measured, so that one far beyond the memory is not first written up to
/// that.
constexpr size_t kBytesBeforeMeasuring = size_t{1} << 20;
/// No value's record is this many times shorter than its `expandedBytes`.
constexpr size_t kBestCompression = 8;

[[noreturn]] void refuseValue(const std::string& what) {
  raise(AbortCode::NonStorableValue, "it holds " + what);
}

Tag tagOfDeclared(TypeKind kind) {
  switch (kind) {
    case TypeKind::Composite: return Tag::Composite;
    case TypeKind::Interface: return Tag::Interface;
    case TypeKind::Entitlement: return Tag::Entitlement;
    default: return Tag::EntitlementMapping;
  }
}

bool isBuiltinName(const Type* type) {
  if (type->nominal != nullptr) return type->nominal->location.empty();
  const bool isGeneric = type->is(TypeKind::Capability) || type->is(TypeKind::InclusiveRange);
  return isPrimitive(type->kind) || (isGeneric && type->element == nullptr);
}

/// The type of a container once the references in it are replaced by what they point at.
const Type* withoutReferences(TypeTable& types, const Type* type) {
  const auto element = [&] { return withoutReferences(types, type->element); };
  switch (type->kind) {
    case TypeKind::Reference: return element();
    case TypeKind::Optional: return types.optional(element());
    case TypeKind::VariableArray: return types.array(element());
    case TypeKind::ConstantArray: return types.constantArray(element(), type->size);
    case TypeKind::Dictionary: return types.dictionary(type->key, element());
    default: return type;
  }
}

}  // namespace

const std::string& ValueEncoder::encode(Runtime& runtime, Word any, BuiltinComposites builtins,
                                        const PagedForms* forms) {
  prepare(runtime, builtins, forms);
  beginPage();
  writeWhole(any);
  return finishPage(Encoding::Value);
}

void ValueEncoder::prepare(Runtime& runtime, BuiltinComposites builtins, const PagedForms* forms) {
  runtime_ = &runtime;
  builtins_ = builtins;
  forms_ = forms;
}

void ValueEncoder::beginPage() {
  for (const uint32_t index : mentioned_) mentions_[index] = {};
  mentioned_.clear();
  out_.clear();
  links_.clear();
  chargedBytes_ = spelledBytes_ = 0;
}

void ValueEncoder::addItem(const Container& container, size_t position) {
  if (container.kind == ObjectKind::Dictionary) {
    const auto& dictionary = static_cast<const Dictionary&>(container);
    writeWhole(keyOf(*runtime_, dictionary, dictionary.entries[position]).word());
    return writeWhole(valueOf(*runtime_, dictionary, dictionary.entries[position]).word());
  }
  const auto& array = static_cast<const Array&>(container);
  if (array.type->element->is(TypeKind::UInt8)) return out_.push_back(array.elements<char>()[position]);
  writeWhole(elementAt(*runtime_, array, position).word());
}

const std::string& ValueEncoder::finishPage(Encoding encoding) {
  uint64_t weight = out_.size();
  for (const PageLink& link : links_) {
    weight += link.weight;
    // Half, which leaves room for the head and for what a page's writer adds.
    if (weight > kLargestWeight / 2)
      raise(AbortCode::MemoryLimit, "with all that it shares, the value is too large to store");
  }
  std::string head;
  appendHead(head, encoding, links_);
  out_.insert(0, head);
  chargeForGrowth();
  return out_;
}

void ValueEncoder::writeWhole(Word any) try {
  writeValue(any);
  while (!frames_.empty()) {
    if (!writeNextContent()) frames_.pop_back();
    if (out_.size() - chargedBytes_ < kChargeInterval) continue;
    const bool hasBecomeLarge = chargedBytes_ < kBytesBeforeMeasuring && out_.size() >= kBytesBeforeMeasuring;
    if (hasBecomeLarge && forms_ == nullptr)
      runtime_->heap.require(expandedBytes(*runtime_, any) / kBestCompression);
    chargeForGrowth();
  }
} catch (...) {
  frames_.clear();  // They hold values, and the encoder may outlive its runtime.
  throw;
}

// Shared parts are written once for each holder, so a record can be far larger than its value in memory.
void ValueEncoder::chargeForGrowth() {
  runtime_->meter.chargeBytes(out_.size() - chargedBytes_);
  runtime_->heap.require(out_.size());
  chargedBytes_ = out_.size();
}

Word ValueEncoder::withoutReference(Word any) {
  return exports_ && isObjectOf(any, ObjectKind::Reference)
             ? dereference(*runtime_, *toObject<Reference>(any))
             : any;
}

void ValueEncoder::writeValue(Word any) {
  for (any = withoutReference(any); isObjectOf(any, ObjectKind::Some);
       any = withoutReference((*toObject<Record>(any))[0]))
    writeTag(Tag::Some);
  if (any == kNil) return writeTag(Tag::Nil);
  const TypeKind kind = kindOf(any);
  if (kind == TypeKind::Reference) refuseValue("a reference");
  if (kind == TypeKind::Function) refuseValue("a function");
  const bool isContainer = isObject(any) && toObject(any)->isContainer();
  const Type* type = isContainer ? toObject(any)->type : typeOf(*runtime_, any);
  if (isContainer && kind != TypeKind::Composite && forms_ != nullptr) {
    if (const StoredContainer* stored = forms_->find(*toObject<Container>(any)))
      return writePaged(type, *stored);
  }
  writeType(exports_ ? withoutReferences(runtime_->types, type) : type);
  if (isConcreteNumber(kind)) return writeNumber(kind, any);
  switch (kind) {
    case TypeKind::Void: return;
    case TypeKind::Bool:
    case TypeKind::Address: return appendNumber(out_, unboxRaw(any));
    case TypeKind::String:
    case TypeKind::Character: return appendText(out_, toObject<String>(any)->view());
    case TypeKind::StoragePath:
    case TypeKind::PublicPath:
    case TypeKind::PrivatePath: return appendText(out_, identifierOf(*toObject<Record>(any)));
    case TypeKind::Type:
      return unboxType(any) == nullptr ? writeTag(Tag::Unknown) : writeType(unboxType(any));
    case TypeKind::Capability:
      appendNumber(out_, capabilityAddress(*toObject<Record>(any)));
      return appendNumber(out_, capabilityId(*toObject<Record>(any)));
    case TypeKind::VariableArray:
    case TypeKind::ConstantArray: return openArray(any);
    case TypeKind::Dictionary:
      frames_.push_back({unpaged(*runtime_, any)});
      return appendNumber(out_, frames_.back().container.as<Dictionary>().length);
    case TypeKind::Composite: return openComposite(any);
    default: refuseValue("a `" + displayName(typeOf(*runtime_, any)) + "`");
  }
}

void ValueEncoder::writeNumber(TypeKind kind, Word boxed) {
  if (isTaggedNumber(kind)) {
    const Word integer = unboxTagged(boxed);
    appendNumber(out_, isNegativeInteger(integer) ? 1 : 0);
    return appendText(out_, magnitudeOf(integer));
  }
  const Word bits = unboxRaw(boxed);
  const bool isNegative = static_cast<int64_t>(bits) < 0;
  appendNumber(out_, !isSignedNumber(kind) ? bits : isNegative ? ~(bits << 1) : bits << 1);
}

void ValueEncoder::writePaged(const Type* type, const StoredContainer& stored) {
  writeTag(Tag::Paged);
  writeType(type);
  appendNumber(out_, stored.count);
  appendNumber(out_, stored.items.height);
  addLink(stored.items.root);
  if (type->isArray()) return;
  appendNumber(out_, stored.index.height);
  addLink(stored.index.root);
  appendNumber(out_, stored.nextNumber);
}

void ValueEncoder::openArray(Word word) {
  Value flat = unpaged(*runtime_, word);
  const auto& array = flat.as<Array>();
  if (array.type->element->is(TypeKind::UInt8))
    return appendText(out_, asText(array.elements<const uint8_t>()));
  appendNumber(out_, array.length);
  frames_.push_back({std::move(flat)});
}

const Composite* ValueEncoder::keptRemnant(const Composite& composite) const {
  return exports_ ? nullptr : remnantOf(composite);
}

void ValueEncoder::openComposite(Word word) {
  const auto& composite = *toObject<Composite>(word);
  const Type* type = composite.type;
  if ((type->isComposite(CompositeKind::Event) && !exports_) ||
      type->isComposite(CompositeKind::Transaction) ||
      (isBuiltinName(type) && builtins_ == BuiltinComposites::Refuse)) {
    refuseValue("a `" + displayName(type) + "`");
  }
  const Composite* remnant = keptRemnant(composite);
  const Layout* shape = &(remnant != nullptr ? *remnant : composite).layout();
  const bool namesFields = std::exchange(mentions_[type->index].lastShape, shape) != shape;
  appendNumber(out_, 2 * attachmentsOf(composite).size() + (namesFields ? 1 : 0));
  frames_.push_back({Value::share(word)});
  if (!namesFields) return;
  const size_t before = out_.size();
  const auto& own = composite.layout().fields;
  const auto removed =
      remnant != nullptr ? std::span(remnant->layout().fields) : std::span<const Layout::Field>();
  appendNumber(out_, own.size() + removed.size());
  for (const auto fields : {std::span(own), removed}) {
    for (const Layout::Field& field : fields) appendText(out_, field.name);
  }
  spelledBytes_ += out_.size() - before;
}

/// Its fields, then those of its remnant, then its attachments, and then `kAbsent`.
Value ValueEncoder::partOf(const Composite& composite, size_t index) const {
  for (const Composite* holder : {&composite, keptRemnant(composite)}) {
    if (holder == nullptr) continue;
    const auto& fields = holder->layout().fields;
    if (index < fields.size()) return fieldOf(*runtime_, *holder, fields[index]);
    index -= fields.size();
  }
  const std::span<Word> attachments = attachmentsOf(composite);
  return Value::share(index < attachments.size() ? attachments[index] : kAbsent);
}

bool ValueEncoder::writeNextContent() {
  const Word container = frames_.back().container.word();
  const size_t index = frames_.back().next++;
  if (isObjectOf(container, ObjectKind::Array)) {
    const auto& array = *toObject<Array>(container);
    if (index == array.length) return false;
    writeValue(elementAt(*runtime_, array, index).word());
  } else if (isObjectOf(container, ObjectKind::Dictionary)) {
    const auto& dictionary = *toObject<Dictionary>(container);
    if (index / 2 == dictionary.used) return false;
    const Dictionary::Entry& entry = dictionary.entries[index / 2];
    if (!entry.isLive()) return true;
    writeValue((index % 2 == 0 ? keyOf : valueOf)(*runtime_, dictionary, entry).word());
  } else {
    const Value part = partOf(*toObject<Composite>(container), index);
    if (part.word() == kAbsent) return false;
    writeValue(part.word());
  }
  return true;
}

void ValueEncoder::writeType(const Type* type, unsigned depth) {
  if (type->index >= mentions_.size()) mentions_.resize(type->index + 1);
  if (const uint32_t position = mentions_[type->index].position; position != 0) {
    return appendNumber(out_, static_cast<uint64_t>(Tag::FirstEarlier) + position - 1);
  }
  if (depth == kMaxStoredTypeDepth) {
    raise(AbortCode::ValueTooDeep,
          "a stored type has at most " + std::to_string(kMaxStoredTypeDepth) + " levels");
  }
  spellType(type, depth + 1);
  mentioned_.push_back(type->index);
  mentions_[type->index].position = static_cast<uint32_t>(mentioned_.size());
}

void ValueEncoder::spellType(const Type* type, unsigned depth) {
  if (isBuiltinName(type) || type->nominal != nullptr) {
    writeTag(isBuiltinName(type) ? Tag::Builtin : tagOfDeclared(type->kind));
    spelledBytes_ += type->id.size();
    return appendText(out_, type->id);
  }
  switch (type->kind) {
    case TypeKind::Optional: writeTag(Tag::Optional); break;
    case TypeKind::VariableArray: writeTag(Tag::Array); break;
    case TypeKind::Capability: writeTag(Tag::Capability); break;
    case TypeKind::InclusiveRange: writeTag(Tag::InclusiveRange); break;
    case TypeKind::ConstantArray:
      writeTag(Tag::FixedArray);
      appendNumber(out_, type->size);
      break;
    case TypeKind::Dictionary:
      writeTag(Tag::Dictionary);
      writeType(type->key, depth);
      break;
    case TypeKind::Reference:
      writeTag(Tag::Reference);
      appendNumber(out_, type->authorization.isDisjunction ? 1 : 0);
      writeTypes(type->authorization.entitlements, depth);
      break;
    case TypeKind::Intersection: writeTag(Tag::Intersection); return writeTypes(type->types, depth);
    default: raise(AbortCode::NonStorableStaticType, "`" + displayName(type) + "`");
  }
  writeType(type->element, depth);
}

void ValueEncoder::writeTypes(std::span<const Type* const> types, unsigned depth) {
  appendNumber(out_, types.size());
  for (const Type* type : types) writeType(type, depth);
}

}  // namespace cvm
