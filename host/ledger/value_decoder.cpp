#include "host/ledger/value_decoder.h"

#include <algorithm>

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
constexpr size_t kUsualTypeCount = 8;

void require(bool condition, const char* otherwise) {
  if (!condition) throw MalformedRecord(otherwise);
}

class Decoder {
 public:
  Decoder(Runtime& runtime, StoredTypes& stored, std::string_view record)
      : runtime_(runtime), stored_(stored), reader_(record) {
    require(reader_.number() == kValueFormatVersion, "its encoding is of an unknown version");
    mentions_.reserve(kUsualTypeCount);
  }

  const Type* readTypeOfValue() {
    const Head head = readHead();
    const Type* type = head.type != nullptr ? head.type : runtime_.types.optional(primitive(TypeKind::Never));
    for (size_t level = 0; level < head.somes; ++level) type = runtime_.types.optional(type);
    return type;
  }

  Value readAll() {
    for (;;) {
      std::optional<Value> value = startValue();
      for (;;) {
        if (value && frames_.empty()) {
          require(reader_.atEnd(), "there is more after its end");
          return std::move(*value);
        }
        if (value) accept(frames_.back(), *value);
        if (frames_.back().next < frames_.back().count) break;
        Value& whole = frames_.back().container;
        if (isObjectOf(whole.word(), ObjectKind::Composite))
          whole = finishComposite(runtime_, std::move(whole));
        value = wrap(std::move(whole), frames_.back().head.somes);
        frames_.pop_back();
      }
    }
  }

 private:
  /// A type that the record has spelled out.
  struct Mention {
    const Type* type;
    bool hasFields = false;
    /// Of `fields_`: where each stored field of a composite goes today, or null if it was removed.
    size_t firstField = 0;
    size_t fieldCount = 0;
  };
  /// What comes before a value's content.
  struct Head {
    size_t somes = 0;
    const Type* type = nullptr;  // Null for nil.
    size_t mention = 0;
  };
  /// A container whose contents are being read.
  struct Frame {
    Head head;
    Value container;  // Nil if it is being skipped.
    size_t count;
    size_t next = 0;
    Value key;  // Of a dictionary, while its value is read.
  };

  Head readHead() {
    Head head;
    uint64_t tag = reader_.number();
    for (; tag == static_cast<uint64_t>(Tag::Some); tag = reader_.number()) ++head.somes;
    if (tag == static_cast<uint64_t>(Tag::Nil)) return head;
    head.mention = readMention(tag, 0);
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

  std::vector<const Type*> readTypes(TypeKind kind, unsigned depth) {
    std::vector<const Type*> types(reader_.count());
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
      case Tag::Composite: return stored_.declaredType(TypeKind::Composite, readText());
      case Tag::Interface: return stored_.declaredType(TypeKind::Interface, readText());
      case Tag::Entitlement: return stored_.declaredType(TypeKind::Entitlement, readText());
      case Tag::EntitlementMapping: return stored_.declaredType(TypeKind::EntitlementMapping, readText());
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
        const std::vector<const Type*> entitlements = readTypes(TypeKind::Entitlement, depth);
        return types.reference(readType(depth), {entitlements, isDisjunction});
      }
      default: throw MalformedRecord("a type has an unknown tag");
    }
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
    if (head.type->isArray() && head.type->element->is(TypeKind::UInt8)) {
      return wrap(readByteArray(head.type), head.somes);
    }
    if (head.type->isArray()) {
      openArray(head);
    } else if (head.type->is(TypeKind::Dictionary)) {
      openDictionary(head);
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

  /// Whether the value that is being read has a place to go; if so, its type must be there in full.
  bool isKept(const Type* type) const {
    if (!frames_.empty() && (frames_.back().container.isNil() || isAtRemovedField(frames_.back())))
      return false;
    if (const Type* missing = stored_.missingPart(type)) {
      raise(AbortCode::TypeLoading,
            "`" + std::string(missing->id) + "` is no longer declared, or its contract does not compile");
    }
    return true;
  }

  bool isAtField(const Frame& frame) const { return frame.next < mentions_[frame.head.mention].fieldCount; }
  const Layout::Field* fieldAt(const Frame& frame) const {
    return fields_[mentions_[frame.head.mention].firstField + frame.next];
  }
  bool isAtRemovedField(const Frame& frame) const { return isAtField(frame) && fieldAt(frame) == nullptr; }

  void openArray(const Head& head) {
    const size_t length = reader_.count();
    requireLength(head.type, length);
    Value array =
        isKept(head.type) ? makeArray(runtime_, head.type, std::min(length, kMaxReserved)) : Value::nil();
    frames_.push_back({head, std::move(array), length});
  }

  void openDictionary(const Head& head) {
    const size_t length = reader_.count();
    frames_.push_back(
        {head, isKept(head.type) ? makeDictionary(runtime_, head.type) : Value::nil(), 2 * length});
  }

  void openComposite(const Head& head) {
    Mention& mention = mentions_[head.mention];
    if (!mention.hasFields) readFieldNames(mention);
    const size_t count = mention.fieldCount + reader_.count();
    frames_.push_back({head, isKept(head.type) ? makeComposite(runtime_, head.type) : Value::nil(), count});
  }

  void readFieldNames(Mention& mention) {
    mention = {mention.type, true, fields_.size(), reader_.count()};
    const Layout* layout = mention.type->nominal->layout;
    if (layout == nullptr) {
      require(stored_.missingPart(mention.type) != nullptr, "a value has a type that has no values");
      for (size_t index = 0; index < mention.fieldCount; ++index) reader_.text();
      return fields_.resize(fields_.size() + mention.fieldCount);
    }
    // Fields are nearly always stored in the order in which they are declared now.
    bool isSameOrder = mention.fieldCount == layout->fields.size();
    fields_.reserve(fields_.size() + mention.fieldCount);
    for (size_t index = 0; index < mention.fieldCount; ++index) {
      const std::string_view name = reader_.text();
      isSameOrder = isSameOrder && layout->fields[index].name == name;
      fields_.push_back(isSameOrder ? &layout->fields[index] : layout->find(name));
    }
    if (!isSameOrder) requireEveryField(mention.type, std::span(fields_).last(mention.fieldCount));
  }

  static void requireEveryField(const Type* type, std::span<const Layout::Field* const> stored) {
    for (const Layout::Field& field : type->nominal->layout->fields) {
      if (std::find(stored.begin(), stored.end(), &field) != stored.end()) continue;
      raise(AbortCode::TypeLoading,
            "`" + std::string(type->id) + "` has a field `" + field.name + "` that the stored value lacks");
    }
  }

  void requireFit(const Frame& frame, const Value& value, const Type* place) {
    if (conformsTo(runtime_, value.word(), place)) return;
    raise(AbortCode::TypeLoading,
          "a stored `" + displayName(frame.head.type) +
              "` no longer fits its type: " + describeMismatch(place, typeOf(runtime_, value.word())));
  }

  void accept(Frame& frame, const Value& value) {
    if (!frame.container.isNil()) {
      if (frame.head.type->isArray()) {
        requireFit(frame, value, frame.head.type->element);
        appendWord(runtime_, frame.container.as<Array>(),
                   unbox(runtime_, value.word(), frame.head.type->element));
      } else if (frame.head.type->is(TypeKind::Dictionary)) {
        acceptInDictionary(frame, value);
      } else {
        acceptInComposite(frame, value);
      }
    }
    ++frame.next;
  }

  void acceptInDictionary(Frame& frame, const Value& value) {
    if (frame.next % 2 == 0) {
      requireFit(frame, value, primitive(TypeKind::HashableStruct));
      requireFit(frame, value, frame.head.type->key);
      frame.key = value;
      return;
    }
    requireFit(frame, value, frame.head.type->element);
    const Value replaced = putEntry(runtime_, frame.container.as<Dictionary>(), frame.key.word(), value);
    require(replaced.word() == kAbsent, "a dictionary has a key twice");
  }

  void acceptInComposite(const Frame& frame, const Value& value) {
    auto& composite = frame.container.as<Composite>();
    if (!isAtField(frame)) {
      const Type* attachment = typeOf(runtime_, value.word());
      require(attachment->isComposite(CompositeKind::Attachment), "an attachment is not one");
      requireFit(frame, frame.container, attachment->nominal->base);
      addAttachment(runtime_, composite, value);
    } else if (const Layout::Field* field = fieldAt(frame)) {
      requireFit(frame, value, field->type);
      setField(runtime_, composite, *field, value);
    }
  }

  Runtime& runtime_;
  StoredTypes& stored_;
  RecordReader reader_;
  std::vector<Mention> mentions_;
  std::vector<const Layout::Field*> fields_;
  std::vector<Frame> frames_;
};

}  // namespace

Value decodeValue(Runtime& runtime, StoredTypes& types, std::string_view record) {
  runtime.meter.chargeBytes(record.size());
  return Decoder(runtime, types, record).readAll();
}

const Type* decodeTypeOfValue(Runtime& runtime, StoredTypes& types, std::string_view record) {
  return Decoder(runtime, types, record).readTypeOfValue();
}

}  // namespace cvm
