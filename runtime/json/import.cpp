// Builds values from JSON-Cadence. Each value is checked against the type of its place before it is stored,
// so nothing that is malformed ever exists. Recursion follows the JSON, whose depth is bounded.
#include <algorithm>
#include <unordered_set>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/conformance.h"
#include "runtime/dictionary.h"
#include "runtime/dynamic_type.h"
#include "runtime/json/portability.h"
#include "runtime/json/type_export.h"
#include "runtime/json/type_import.h"
#include "runtime/number/format.h"
#include "runtime/path.h"
#include "runtime/range.h"
#include "runtime/text/string.h"

namespace cvm {
namespace {

constexpr const Type* kAnyStruct = primitive(TypeKind::AnyStruct);
constexpr const Type* kHashable = primitive(TypeKind::HashableStruct);

[[noreturn]] void refuseToImport(std::string_view typeName) {
  raise(AbortCode::ArgumentNotImportable, "a `" + std::string(typeName) + "` cannot be passed to a program");
}

/// `fromString` takes no sign for an unsigned type. In JSON, those wider than 64 bits and those with a
/// fraction may have a `+`, and an integer's zero a `-`.
std::string_view withoutIdleSign(TypeKind kind, std::string_view text) {
  if (isSignedNumber(kind) || (isRawNumber(kind) && isIntegerNumber(kind))) return text;
  const bool isMinusZero = text.starts_with('-') && text.find_first_not_of('0', 1) == std::string_view::npos;
  return text.substr(text.starts_with('+') || isMinusZero ? 1 : 0);
}

class Importer {
 public:
  Importer(Runtime& runtime, const ImportHooks& hooks)
      : runtime_(runtime), hooks_(hooks), types_(runtime.types, hooks) {}

  Value read(const JsonNode& node, const Type* expected) {
    runtime_.meter.charge(1);
    Value value = build(node, expected);
    if (!conformsTo(runtime_, value.word(), expected)) {
      refuseArgument("expected a `" + displayName(expected) + "`, found a `" +
                     displayName(typeOf(runtime_, value.word())) + "`");
    }
    return value;
  }

 private:
  Value build(const JsonNode& node, const Type* expected) {
    const std::string& kind = node["type"].string();
    if (kind == "Void") refuseToImport(kind);
    const JsonNode& content = node["value"];
    if (kind == "Optional") return readOptional(content, expected);
    if (kind == "Array" || kind == "Dictionary") return readContainer(kind == "Array", content, expected);
    if (kind == "InclusiveRange") return readRange(content);
    if (kind == "Path") return readPath(content);
    if (kind == "Type") return Value::type(types_.read(content["staticType"]));
    if (kind == "Capability") refuseToImport(kind);
    if (content.is(JsonNode::Kind::Object) && content.find("fields") != nullptr) {
      return readComposite(kind, content);
    }
    return readScalar(kind, content);
  }

  Value readScalar(const std::string& name, const JsonNode& content) {
    if (name == "Bool") return Value::boolean(content.textOf(JsonNode::Kind::Bool) == "true");
    if (name == "String") return makeString(runtime_, content.string());
    if (name == "Character") return readCharacter(content.string());
    const Type* type = runtime_.types.find(name);
    if (type == nullptr || type->form == Form::Boxed) refuseArgument("`" + name + "` is not a kind of value");
    const std::string& text = content.string();
    const std::optional<Word> word =
        type->is(TypeKind::Address)
            ? addressFromString(text)
            : numberFromString(runtime_, type->kind, withoutIdleSign(type->kind, text));
    if (!word) refuseArgument("\"" + text + "\" is not a value of `" + name + "`");
    return boxScalar(runtime_, type->kind, *word);
  }

  Value readCharacter(const std::string& text) {
    const std::string normalized = normalize(text);
    if (countGraphemes(normalized) != 1) refuseArgument("\"" + text + "\" is not one character");
    return makeCharacter(runtime_, normalized);
  }

  Value readOptional(const JsonNode& content, const Type* expected) {
    if (content.is(JsonNode::Kind::Null)) return Value::nil();
    Value payload = read(content, expected->is(TypeKind::Optional) ? expected->element : kAnyStruct);
    // A nil inside an optional stays present only where nothing converts it to a known depth.
    if (payload.isNil() && !isTopType(withoutOptionals(expected))) return payload;
    return makeSome(runtime_, std::move(payload));
  }

  /// Flow hands the expected type down only through an `Optional` in the JSON. Without that, the container
  /// has the type of its contents; where those do not tell, which Flow refuses, it has the expected one.
  Value readContainer(bool isArray, const JsonNode& content, const Type* expected) {
    const auto readAs = [&](const Type* type) {
      return isArray ? readArray(content, type) : readDictionary(content, type);
    };
    if (expected->is(TypeKind::Optional)) {
      Value inferred = readAs(kAnyStruct);
      if (conformsTo(runtime_, inferred.word(), expected)) return inferred;
    }
    return readAs(withoutOptionals(expected));
  }

  Value readArray(const JsonNode& content, const Type* expected) {
    std::vector<Value> elements;
    for (const JsonNode& element : content.elements()) {
      elements.push_back(read(element, expected->isArray() ? expected->element : kAnyStruct));
    }
    if (expected->is(TypeKind::ConstantArray) && expected->size != elements.size()) {
      refuseArgument("a `" + displayName(expected) + "` cannot have " + std::to_string(elements.size()) +
                     " elements");
    }
    const Type* type =
        expected->isArray() ? expected : runtime_.types.array(commonType(elements, kAnyStruct));
    Value array = makeArray(runtime_, type, elements.size());
    for (const Value& element : elements) appendElement(runtime_, array.as<Array>(), element);
    return array;
  }

  Value readDictionary(const JsonNode& content, const Type* expected) {
    const bool isKnown = expected->is(TypeKind::Dictionary);
    std::vector<Value> keys;
    std::vector<Value> values;
    for (const JsonNode& entry : content.elements()) {
      keys.push_back(read(entry["key"], isKnown ? expected->key : kHashable));
      values.push_back(read(entry["value"], isKnown ? expected->element : kAnyStruct));
    }
    const Type* type =
        isKnown ? expected
                : runtime_.types.dictionary(commonType(keys, kHashable), commonType(values, kAnyStruct));
    Value dictionary = makeDictionary(runtime_, type);
    for (size_t index = 0; index < keys.size(); ++index) {
      putEntry(runtime_, dictionary.as<Dictionary>(), keys[index].word(), values[index]);
    }
    return dictionary;
  }

  /// The closest type that holds all of `values`, each of which is a `bound`.
  const Type* commonType(const std::vector<Value>& values, const Type* bound) {
    std::vector<const Type*> types;
    types.reserve(values.size());
    for (const Value& value : values) types.push_back(typeOf(runtime_, value.word()));
    types.erase(std::unique(types.begin(), types.end()), types.end());
    if (types.size() == 1) return types.front();
    const Type* common =
        hooks_.commonSupertype != nullptr ? hooks_.commonSupertype(runtime_.types, types) : nullptr;
    return common != nullptr && isSubtype(common, bound) ? common : bound;
  }

  Value readRange(const JsonNode& content) {
    const auto part = [&](std::string_view name) {
      return read(content[name], primitive(TypeKind::Integer));
    };
    try {
      return makeRange(runtime_, part("start"), part("end"), part("step"));
    } catch (const Abort& abort) {
      if (abort.code != AbortCode::InclusiveRangeConstruction) throw;
      refuseArgument(abort.message);
    }
  }

  Value readPath(const JsonNode& content) {
    const std::string& domain = content["domain"].string();
    const std::optional<TypeKind> kind = domainKind(domain);
    if (!kind) refuseArgument("`" + domain + "` is not the domain of a path");
    return makePath(runtime_, *kind, makeString(runtime_, content["identifier"].string()));
  }

  const Type* compositeType(const std::string& kind, const std::string& id) {
    const Type* type = types_.named(id);
    const bool isComposite = type->is(TypeKind::Composite) && type->nominal->layout != nullptr;
    const bool isBuiltin = isComposite && type->nominal->location.empty();
    const bool isKindOfValue = kind == "Struct" || kind == "Resource" || kind == "Event" || kind == "Enum";
    if (!isKindOfValue) refuseArgument("a `" + kind + "` cannot be passed to a program");
    if (isComposite && checked_.insert(type).second && !isImportableComposite(type)) {
      if (isBuiltin) refuseArgument("only the machine can make a `" + id + "`");
      refuseToImport(displayName(type));
    }
    // Flow knows a built-in by its name alone.
    if (!isBuiltin && (!isComposite || jsonKindName(type->nominal->kind) != kind))
      refuseArgument("`" + id + "` is not a `" + kind + "`");
    return type;
  }

  /// A declared enum may have any raw value, as on Flow. The cases of a built-in one are numbered from one.
  void requireCase(const Composite& builtin) {
    const Word rawValue = unboxRaw(fieldOf(runtime_, builtin, "rawValue").word());
    if (rawValue >= 1 && rawValue <= builtin.layout().caseCount) return;
    refuseArgument("`" + displayName(builtin.type) + "` has no case with the raw value " +
                   std::to_string(rawValue));
  }

  Value readComposite(const std::string& kind, const JsonNode& content) {
    const Type* type = compositeType(kind, content["id"].string());
    const Layout& layout = *type->nominal->layout;
    Value value = makeComposite(runtime_, type);
    std::vector<bool> isSet(layout.fields.size());
    for (const JsonNode& given : content["fields"].elements()) {
      const std::string& name = given["name"].string();
      const Layout::Field* field = layout.find(name);
      if (field == nullptr) refuseArgument("`" + displayName(type) + "` has no field `" + name + "`");
      setField(runtime_, value.as<Composite>(), *field, read(given["value"], field->type));
      isSet[static_cast<size_t>(field - layout.fields.data())] = true;
    }
    for (size_t index = 0; index < isSet.size(); ++index) {
      if (isSet[index]) continue;
      refuseArgument("the field `" + layout.fields[index].name + "` of `" + displayName(type) +
                     "` is missing");
    }
    if (type->nominal->location.empty()) {
      if (type->isComposite(CompositeKind::Enum)) requireCase(value.as<Composite>());
      if (hooks_.validate) hooks_.validate(value.as<Composite>());
    }
    return finishComposite(runtime_, std::move(value));
  }

  Runtime& runtime_;
  const ImportHooks& hooks_;
  TypeImporter types_;
  std::unordered_set<const Type*> checked_;
};

}  // namespace

Value importJson(Runtime& runtime, std::string_view json, const Type* expected, const ImportHooks& hooks) {
  runtime.meter.chargeBytes(json.size());
  return Importer(runtime, hooks).read(JsonNode::parse(json), expected);
}

}  // namespace cvm
