#include "host/ledger/value_decoder.h"

#include <algorithm>
#include <memory_resource>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/conformance.h"
#include "runtime/dictionary.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/integer.h"
#include "runtime/text/string.h"
#include "stdlib/account/account_values.h"
#include "stdlib/bytes.h"

namespace cvm {
namespace {

/// A record's word for how long an array is does not reserve more than this.
constexpr size_t kMaxReserved = 1024;
/// The lists of a usual record fit in this, and so cost no allocation.
constexpr size_t kScratchBytes = 2048;
constexpr size_t kUsualCount = 8;

void require(bool condition, const char* otherwise) {
  if (!condition) throw MalformedRecord(otherwise);
}

/// Whether a value of `type`, part of which is a stand-in, may be put in `place`. A stand-in's conformances
/// are not known, so it may be wherever the machine checks each use.
bool mayStandIn(const Type* type, const Type* place) {
  if (place == nullptr || isTopType(place) || (type != nullptr && isSubtype(type, place))) return true;
  if (type == nullptr) return false;
  if (place->is(TypeKind::Optional))
    return mayStandIn(type->is(TypeKind::Optional) ? type->element : type, place->element);
  if (isStandIn(type) || type->is(TypeKind::Intersection)) {
    const bool isAbstract =
        place->is(TypeKind::Intersection) || place->is(TypeKind::Interface) ||
        (place->kind >= TypeKind::AnyStructAttachment && place->kind <= TypeKind::HashableStruct);
    return isAbstract || (isStandIn(place) && place->id == type->id);
  }
  return type->kind == place->kind && type->nominal == nullptr && type->size == place->size &&
         mayStandIn(type->element, place->element) && mayStandIn(type->key, place->key);
}

class Decoder {
 public:
  Decoder(Runtime& runtime, StoredTypes& stored, PageOpener* pages, const RecordHead& head,
          RecordReader& reader)
      : runtime_(runtime),
        stored_(stored),
        pages_(pages),
        isFormat1_(head.encoding == Encoding::FlatValue),
        links_(head.links),
        reader_(reader),
        unmetered_(runtime.meter) {
    mentions_.reserve(kUsualCount);
    fields_.reserve(kUsualCount);
  }

  const Type* readTypeOfValue() {
    const Head head = readHead();
    const Type* type = head.type != nullptr ? head.type : runtime_.types.optional(primitive(TypeKind::Never));
    for (size_t level = 0; level < head.somes; ++level) type = runtime_.types.optional(type);
    return type;
  }

  Value readValue() { return readOn(startValue()); }

  Value readItems(const Type* type, uint64_t count) {
    if (type->isArray() && type->element->is(TypeKind::UInt8))
      return readOn(makeByteArray(runtime_, asBytes(reader_.bytes(count))));
    type->isArray() ? openArray({.type = runtime_.types.array(type->element)}, count)
                    : openDictionary({.type = type}, count);
    return readOn(std::nullopt);
  }

 private:
  /// Goes on from a value that has just been read, or from the start of the innermost container.
  Value readOn(std::optional<Value> value) {
    while (!frames_.empty()) {
      if (value) accept(frames_.back(), *value);
      Frame& frame = frames_.back();
      if (frame.next < frame.count) {
        value = startValue();
        continue;
      }
      if (isObjectOf(frame.container.word(), ObjectKind::Composite))
        frame.container = finishComposite(runtime_, std::move(frame.container));
      value = wrap(std::move(frame.container), frame.head.somes);
      frames_.pop_back();
    }
    require(links_.empty(), "it links to a page that it does not use");
    return std::move(value).value_or(Value());
  }

  /// The fields that the record has named for a composite type, and what they are today.
  struct Shape {
    const Type* type = nullptr;     // The composite's, or a stand-in. Null until the names have been read.
    const Type* remnant = nullptr;  // Of the fields that have been removed, if there are any.
    size_t firstField = 0;          // Of `fields_`.
    size_t fieldCount = 0;
  };
  struct FieldPlace {
    const Layout::Field* field;
    bool isRemoved;
  };
  /// A type that the record has spelled out.
  struct Mention {
    const Type* type;
    Shape shape;
  };
  /// What comes before a value's content.
  struct Head {
    size_t somes = 0;
    const Type* type = nullptr;  // Null for nil.
    size_t mention = 0;
    bool isPaged = false;
  };
  /// A container whose contents are being read.
  struct Frame {
    Head head;
    Value container;
    size_t count;
    Shape shape;  // Of a composite.
    size_t next = 0;
    Value key;  // Of a dictionary, while its value is read.
  };

  Head readHead() {
    Head head;
    uint64_t tag = reader_.number();
    for (; tag == static_cast<uint64_t>(Tag::Some); tag = reader_.number()) ++head.somes;
    if (tag == static_cast<uint64_t>(Tag::Nil)) return head;
    head.isPaged = tag == static_cast<uint64_t>(Tag::Paged);
    head.mention = readMention(head.isPaged ? reader_.number() : tag, 0);
    head.type = mentions_[head.mention].type;
    return head;
  }

  size_t readMention(uint64_t tag, unsigned depth) {
    if (tag >= static_cast<uint64_t>(Tag::FirstEarlier)) {
      const uint64_t position = tag - static_cast<uint64_t>(Tag::FirstEarlier);
      require(position < mentions_.size(), "a type is used before it is defined");
      return position;
    }
    require(depth < kMaxStoredTypeDepth, "a type is nested too deeply");
    const Type* type = readSpelledType(static_cast<Tag>(tag), depth + 1);
    mentions_.push_back({type});
    return mentions_.size() - 1;
  }

  const Type* readType(unsigned depth) {
    const size_t mention = readMention(reader_.number(), depth);
    return mentions_[mention].type;
  }

  std::pmr::vector<const Type*> readTypes(TypeKind kind, unsigned depth) {
    std::pmr::vector<const Type*> types(reader_.count(), &scratch_);
    for (const Type*& type : types) {
      type = readType(depth);
      require(type->is(kind), "a type has a part of the wrong kind");
    }
    return types;
  }

  const Type* readSpelledType(Tag tag, unsigned depth) {
    TypeTable& types = runtime_.types;
    switch (tag) {
      case Tag::Builtin: return readBuiltinType();
      case Tag::Composite: return readDeclaredType(TypeKind::Composite);
      case Tag::Interface: return readDeclaredType(TypeKind::Interface);
      case Tag::Entitlement: return readDeclaredType(TypeKind::Entitlement);
      case Tag::EntitlementMapping: return readDeclaredType(TypeKind::EntitlementMapping);
      case Tag::Optional: return types.optional(readType(depth));
      case Tag::Array: return types.array(readType(depth));
      case Tag::Capability: return types.capability(readType(depth));
      case Tag::InclusiveRange: return types.inclusiveRange(readType(depth));
      case Tag::Intersection: return types.intersection(readTypes(TypeKind::Interface, depth));
      case Tag::FixedArray: {
        const uint64_t size = reader_.number();
        return types.constantArray(readType(depth), size);
      }
      case Tag::Dictionary: {
        const Type* key = readType(depth);
        return types.dictionary(key, readType(depth));
      }
      case Tag::Reference: {
        const bool isDisjunction = readFlag();
        const std::pmr::vector<const Type*> entitlements = readTypes(TypeKind::Entitlement, depth);
        return types.reference(readType(depth), {entitlements, isDisjunction});
      }
      default: throw MalformedRecord("a type has an unknown tag");
    }
  }

  const Type* readDeclaredType(TypeKind kind) {
    const std::string_view id = reader_.text();
    const Type* type = stored_.loadType(id);
    if (type != nullptr && type->is(kind)) return type;
    require(isValidUtf8(id) && std::ranges::count(id, '.') >= 2, "a declared type has no location");
    return runtime_.standIns.named(kind, id);
  }

  const Type* readBuiltinType() {
    const Type* type = runtime_.types.find(reader_.text());
    require(type != nullptr, "it names an unknown built-in type");
    return type;
  }

  bool readFlag() {
    const uint64_t flag = reader_.number();
    require(flag <= 1, "a flag is neither 0 nor 1");
    return flag == 1;
  }

  std::string_view readText() {
    const std::string_view text = reader_.text();
    require(isValidUtf8(text), "a text is not UTF-8");
    return text;
  }

  Value wrap(Value value, size_t somes) {
    for (; somes > 0; --somes) value = makeSome(runtime_, std::move(value));
    return value;
  }

  /// The next value; or nothing, if it is a container whose contents follow.
  std::optional<Value> startValue() {
    const Head head = readHead();
    if (head.type == nullptr) return wrap(Value::nil(), head.somes);
    if (head.isPaged) return wrap(readPaged(head.type), head.somes);
    if (head.type->isArray() && head.type->element->is(TypeKind::UInt8)) {
      return wrap(readByteArray(head.type), head.somes);
    }
    if (head.type->isArray()) {
      openArray(head, reader_.count());
    } else if (head.type->is(TypeKind::Dictionary)) {
      openDictionary(head, reader_.count());
    } else if (head.type->is(TypeKind::Composite)) {
      openComposite(head);
    } else {
      return wrap(readLeaf(head.type), head.somes);
    }
    return std::nullopt;
  }

  Value readLeaf(const Type* type) {
    if (isConcreteNumber(type->kind)) return boxScalar(runtime_, type->kind, readNumber(type->kind));
    switch (type->kind) {
      case TypeKind::Void: return {};
      case TypeKind::Bool: return Value::boolean(readFlag());
      case TypeKind::Address: return boxAddress(runtime_, reader_.number());
      case TypeKind::String: return makeString(runtime_, readText());
      case TypeKind::Character: return readCharacter();
      case TypeKind::StoragePath:
      case TypeKind::PublicPath:
      case TypeKind::PrivatePath: return makePath(runtime_, type->kind, makeString(runtime_, readText()));
      case TypeKind::Type: return readTypeValue();
      case TypeKind::Capability: {
        const uint64_t address = reader_.number();
        return makeCapability(runtime_, address, reader_.number(), type->element);
      }
      default: throw MalformedRecord("a value has a type that no stored value can have");
    }
  }

  Word readNumber(TypeKind kind) {
    if (isTaggedNumber(kind)) {
      const bool isNegative = readFlag();
      const std::string_view magnitude = reader_.text();
      require(!magnitude.ends_with('\0') && fitOf(kind, isNegative, magnitude) == Fit::Within,
              "a number is out of range");
      return integerFromMagnitude(runtime_, isNegative, magnitude);
    }
    const uint64_t number = reader_.number();
    const uint64_t magnitude = isSignedNumber(kind) ? number >> 1 : number;
    require(magnitude <= rawMaximum(kind), "a number is out of range");
    return isSignedNumber(kind) && number % 2 == 1 ? ~magnitude : magnitude;
  }

  Value readCharacter() {
    const std::string text = normalize(readText());
    require(countGraphemes(text) == 1, "a character is not one grapheme");
    return makeCharacter(runtime_, text);
  }

  Value readTypeValue() {
    const uint64_t tag = reader_.number();
    if (tag == static_cast<uint64_t>(Tag::Unknown)) return Value::type(nullptr);
    const size_t mention = readMention(tag, 0);
    return Value::type(mentions_[mention].type);
  }

  static void requireLength(const Type* type, size_t length) {
    require(!type->is(TypeKind::ConstantArray) || length == type->size, "an array has the wrong length");
  }

  Value readByteArray(const Type* type) {
    const ByteView bytes = asBytes(reader_.text());
    requireLength(type, bytes.size());
    Value array = makeByteArray(runtime_, bytes);
    array.as<Array>().type = type;
    return array;
  }

  StoredTree readTree() {
    const uint64_t height = reader_.number();
    require(!links_.empty() && height <= kTallestTree, "a container lacks its pages");
    return {std::exchange(links_, links_.subspan(1)).front(), static_cast<unsigned>(height)};
  }

  Value readPaged(const Type* type) {
    require(pages_ != nullptr && (type->isArray() || type->is(TypeKind::Dictionary)),
            "only a container has pages");
    StoredContainer stored{.count = reader_.number(), .items = readTree()};
    requireLength(type, stored.count);
    require(stored.count != 0 && stored.count <= (type->isArray() ? Array::kLongest : Dictionary::kLongest),
            "a container has an impossible length");
    if (!type->isArray()) {
      stored.index = readTree();
      stored.nextNumber = reader_.number();
      require(stored.nextNumber > stored.count && stored.nextNumber < INT64_MAX,
              "a dictionary's numbers are wrong");
    }
    return pages_->open(type, stored);
  }

  void openArray(const Head& head, size_t length) {
    requireLength(head.type, length);
    frames_.push_back({head, makeArray(runtime_, head.type, std::min(length, kMaxReserved)), length});
  }

  void openDictionary(const Head& head, size_t length) {
    frames_.push_back({head, makeDictionary(runtime_, head.type), 2 * length});
  }

  void openComposite(const Head& head) {
    Shape& shape = mentions_[head.mention].shape;
    // Format 1 names the fields of each type once, before the number of attachments.
    if (isFormat1_ && shape.type == nullptr) shape = readShape(head.type);
    const uint64_t number = reader_.number();
    if (!isFormat1_ && number % 2 == 1) shape = readShape(head.type);
    require(shape.type != nullptr, "the fields of a value have no names");
    const uint64_t attachments = isFormat1_ ? number : number / 2;
    const bool hasExtras = attachments != 0 || shape.remnant != nullptr;
    require(attachments <= Array::kLongest && !(hasExtras && shape.type->isComposite(CompositeKind::Enum)),
            "a value has parts that it cannot have");
    Value composite = makeComposite(runtime_, shape.type);
    if (shape.remnant != nullptr)
      setRemnant(runtime_, composite.as<Composite>(), makeComposite(runtime_, shape.remnant));
    frames_.push_back({head, std::move(composite), shape.fieldCount + attachments, shape});
  }

  Shape readShape(const Type* type) {
    std::pmr::vector<std::string_view> names(reader_.count(), &scratch_);
    for (std::string_view& name : names) name = reader_.text();
    Shape shape{type, nullptr, fields_.size(), names.size()};
    const Layout* layout = type->nominal->layout;
    // Fields are nearly always stored as they are declared now.
    const auto isNamed = [](const Layout::Field& field, std::string_view name) { return field.name == name; };
    if (layout == nullptr || !std::ranges::equal(layout->fields, names, isNamed))
      return matchByName(shape, names);
    for (const Layout::Field& field : layout->fields) fields_.push_back({&field, false});
    return shape;
  }

  Shape matchByName(Shape shape, std::span<const std::string_view> names) {
    require(shape.type->nominal->layout != nullptr || isStandIn(shape.type),
            "a value has a type that has no values");
    std::vector<std::string_view> sorted(names.begin(), names.end());
    std::ranges::sort(sorted);
    require(std::ranges::adjacent_find(sorted) == sorted.end(), "a value has a field twice");
    runtime_.inspectsDestroyed = true;
    if (const std::string problem = whyUnfit(shape.type, sorted); !problem.empty())
      shape.type = runtime_.standIns.shaped(shape.type, likelyKind(names), names, problem);

    const Layout& layout = *shape.type->nominal->layout;
    std::vector<std::string_view> removed;
    std::ranges::copy_if(names, std::back_inserter(removed),
                         [&](auto name) { return layout.find(name) == nullptr; });
    if (!removed.empty())
      shape.remnant =
          runtime_.standIns.shaped(shape.type, CompositeKind::Struct, removed, "no longer has this field");
    for (const std::string_view name : names) {
      const Layout::Field* field = layout.find(name);
      fields_.push_back(
          {field != nullptr ? field : shape.remnant->nominal->layout->find(name), field == nullptr});
    }
    return shape;
  }

  /// Empty if a value with these fields can be one of `type`.
  static std::string whyUnfit(const Type* type, std::span<const std::string_view> sortedNames) {
    if (isStandIn(type)) return type->nominal->whyMissing;
    for (const Layout::Field& field : type->nominal->layout->fields) {
      if (!std::ranges::binary_search(sortedNames, std::string_view(field.name)))
        return "has a field `" + field.name + "` that the stored value lacks";
    }
    return {};
  }

  /// Of the composite that is about to be read. A record does not say, but a resource's first field is
  /// `uuid`.
  CompositeKind likelyKind(std::span<const std::string_view> names) const {
    const bool isInComposite = !frames_.empty() && frames_.back().shape.type != nullptr;
    if (isInComposite && frames_.back().next >= frames_.back().shape.fieldCount)
      return CompositeKind::Attachment;
    return !names.empty() && names.front() == "uuid" ? CompositeKind::Resource : CompositeKind::Struct;
  }

  void requireFit(const Frame& frame, const Value& value, const Type* place) {
    const Word payload = withoutSomes(value.word());
    const Type* missing = isObject(payload) ? runtime_.standIns.partOf(toObject(payload)->type) : nullptr;
    if (missing != nullptr ? mayStandIn(toObject(payload)->type, place)
                           : conformsTo(runtime_, value.word(), place))
      return;
    if (missing != nullptr) raiseMissing(missing);
    raise(AbortCode::TypeLoading,
          "a stored `" + displayName(frame.head.type) +
              "` no longer fits its type: " + describeMismatch(place, typeOf(runtime_, value.word())));
  }

  void accept(Frame& frame, const Value& value) {
    if (frame.head.type->isArray()) {
      requireFit(frame, value, frame.head.type->element);
      appendWord(runtime_, frame.container.as<Array>(),
                 unbox(runtime_, value.word(), frame.head.type->element));
    } else if (frame.head.type->is(TypeKind::Dictionary)) {
      acceptInDictionary(frame, value);
    } else {
      acceptInComposite(frame, value);
    }
    ++frame.next;
  }

  void acceptInDictionary(Frame& frame, const Value& value) {
    const Type* type = frame.head.type;
    if (frame.next % 2 == 0) {
      requireFit(frame, value, primitive(TypeKind::HashableStruct));
      requireFit(frame, value, type->key);
      frame.key = value;
      return;
    }
    requireFit(frame, value, type->element);
    auto& dictionary = frame.container.as<Dictionary>();
    const Word replaced = putWord(runtime_, dictionary, unbox(runtime_, frame.key.word(), type->key),
                                  unboxAsOptional(runtime_, value.word(), type->element));
    if (!dictionary.hasRawValues()) release(replaced);
    require(replaced == kAbsent, "a dictionary has a key twice");
  }

  void acceptInComposite(const Frame& frame, const Value& value) {
    auto& composite = frame.container.as<Composite>();
    if (frame.next < frame.shape.fieldCount) {
      const auto [field, isRemoved] = fields_[frame.shape.firstField + frame.next];
      requireFit(frame, value, field->type);
      return setField(runtime_, isRemoved ? *remnantOf(composite) : composite, *field, value);
    }
    const Type* attachment =
        isObjectOf(value.word(), ObjectKind::Composite) ? value.as<Object>().type : nullptr;
    require(attachment != nullptr && attachment->isComposite(CompositeKind::Attachment),
            "an attachment is not one");
    if (!isStandIn(attachment) && !isStandIn(composite.type))
      requireFit(frame, frame.container, attachment->nominal->base);
    addAttachment(runtime_, composite, value);
  }

  Runtime& runtime_;
  StoredTypes& stored_;
  PageOpener* pages_;
  bool isFormat1_;
  std::span<const PageLink> links_;  // Those that no container has taken yet.
  RecordReader& reader_;
  Meter::Pause unmetered_;
  std::array<std::byte, kScratchBytes> buffer_;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::pmr::monotonic_buffer_resource scratch_{buffer_.data(), buffer_.size()};
  std::pmr::vector<Mention> mentions_{&scratch_};
  std::pmr::vector<FieldPlace> fields_{&scratch_};
  std::pmr::vector<Frame> frames_{&scratch_};
};

RecordHead headOfValue(RecordReader& reader) {
  RecordHead head = reader.head();
  require(head.encoding <= Encoding::Value, "its encoding is of an unknown version");
  return head;
}

}  // namespace

Value decodeValue(Runtime& runtime, StoredTypes& types, std::string_view record, PageOpener* pages) {
  runtime.meter.chargeBytes(record.size());
  RecordReader reader(record);
  const RecordHead head = headOfValue(reader);
  Value value = Decoder(runtime, types, pages, head, reader).readValue();
  require(reader.atEnd(), "there is more after its end");
  return value;
}

const Type* decodeTypeOfValue(Runtime& runtime, StoredTypes& types, std::string_view record) {
  RecordReader reader(record);
  const RecordHead head = headOfValue(reader);
  return Decoder(runtime, types, nullptr, head, reader).readTypeOfValue();
}

Value decodeItems(Runtime& runtime, StoredTypes& types, PageOpener& pages, const RecordHead& head,
                  RecordReader& reader, const Type* type, uint64_t count) {
  return Decoder(runtime, types, &pages, head, reader).readItems(type, count);
}

}  // namespace cvm
