// Whatever the checker accepts compiles and verifies. This writes a function for every built-in, on every
// type of receiver, for each way to get at it, and lets the checker decide which of them are programs.
#include "host/engine.h"
#include "tests/unit/builtin_rows.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

constexpr std::string_view kDeclarations = R"(
  struct interface I {}
  struct S: I {}
  resource interface ResourceInterface {}
  resource AResource: ResourceInterface {}
  attachment A for S {}
  enum E: UInt8 { case a }
  contract C { $member }
)";

struct Receiver {
  std::string type;
  std::string element = "Int";
};

std::vector<Receiver> primitivesBelow(TypeKind family) {
  std::vector<Receiver> receivers;
  for (const Type& type : kPrimitiveTypes) {
    if (isSubtype(&type, primitive(family))) receivers.push_back({std::string(type.id)});
  }
  return receivers;
}

/// One for each way in which a container may hold its elements.
std::vector<Receiver> holdersOf(std::string_view pattern) {
  std::vector<Receiver> receivers;
  for (const char* element : {"Int", "UInt8", "UInt256", "Address?", "String", "AnyStruct", "[Int]", "S",
                              "AResource", "auth(Mutate) &[Int]", "Never"}) {
    receivers.push_back({replaced(std::string(pattern), "_", std::string("(") + element + ")"), element});
  }
  return receivers;
}

std::vector<Receiver> receiversOf(std::string_view owner) {
  if (owner == "Number") return primitivesBelow(TypeKind::Number);
  if (owner == "Path") return primitivesBelow(TypeKind::Path);
  if (owner == "VariableArray") return holdersOf("[_]");
  if (owner == "ConstantArray") return holdersOf("[_; 2]");
  if (owner == "Dictionary") return holdersOf("{UInt64: _}");
  if (owner == "Optional") return holdersOf("_?");
  if (owner == "Array") {
    std::vector<Receiver> both = holdersOf("[_]");
    std::ranges::copy(holdersOf("[_; 2]"), std::back_inserter(both));
    return both;
  }
  if (owner == "Capability") return {{"Capability"}, {"Capability<&AResource>"}};
  if (owner == "InclusiveRange") return {{"InclusiveRange<Int>"}, {"InclusiveRange<Word8>", "Word8"}};
  if (owner == "StructStringer") return {{"{StructStringer}"}};
  if (owner == "Contract") return {{"C"}};
  if (owner != "Any" && owner != "Resource" && owner != "Attachable") return {{std::string(owner)}};
  return {{"Int"},       {"UInt8"},       {"Fix128"},       {"Bool"},  {"Void"},      {"Never"},
          {"String"},    {"Type"},        {"Number"},       {"Path"},  {"Int?"},      {"[Int]"},
          {"{Int: S}"},  {"S"},           {"{I}"},          {"E"},     {"AResource"}, {"{ResourceInterface}"},
          {"AnyStruct"}, {"AnyResource"}, {"(fun(): Int)"}, {"Block"}, {"PublicKey"}, {"A"},
          {"Capability"}};
}

/// `$R` is the receiver's type, and `$use` what is done with `$it`, the built-in.
struct Access {
  std::string_view receiver;
  std::string_view dot;
};
constexpr Access kAccesses[] = {{"$R", "."}, {"($R)?", "?."}, {"$auth &$R", "."}, {"($auth &$R)?", "?."}};
constexpr std::string_view kEveryEntitlement = "auth(Mutate, Storage, Contracts, Keys, Inbox, Capabilities)";

/// `$labelled` and `$plain` are the lists of arguments, with and without labels.
constexpr std::string_view kCalls[] = {"$it$labelled", "let f = $it; f$plain", "let f = $it!; f$plain",
                                       "var f = $it; f = $it; fun later() { f$plain }", "[$it][0]$plain"};

class RowUser {
 public:
  explicit RowUser(const RowText& row) : row_(row) {}

  /// How many of the programs the checker accepted.
  size_t tryAll() {
    const Builtin& row = *row_.row;
    for (const Receiver& receiver : receiversOf(row.owner)) {
      if (row.owner.empty() || row.has(Builtin::kStatic)) {
        const std::string typeName = receiver.type.substr(0, receiver.type.find('<'));
        tryCalls(receiver, "Int",
                 row.owner.empty()     ? row_.name
                 : row_.name == "init" ? typeName
                                       : typeName + "." + row_.name);
        continue;
      }
      for (const Access& access : kAccesses) {
        const std::string type = replaced(std::string(access.receiver), "$auth", kEveryEntitlement);
        tryCalls(receiver, replaced(type, "$R", receiver.type),
                 std::string("r").append(access.dot) + row_.name);
      }
    }
    return accepted_;
  }

 private:
  void tryCalls(const Receiver& receiver, const std::string& receiverType, const std::string& builtin) {
    const std::string head = "r: " + annotation(receiverType);
    tryFunction(head, "let value = " + builtin);
    if (!row_.isFunction) return;
    for (const std::string& typeArgument : typeArguments(receiver)) {
      for (const size_t count : argumentCounts()) {
        std::string parameters = head;
        std::string labelled;
        std::string plain;
        for (size_t index = 0; index < count; ++index) {
          const RowText::Parameter parameter =
              index < row_.parameters.size() ? row_.parameters[index] : RowText::Parameter{"", "UInt8"};
          const std::string type = annotation(filledIn(parameter.type, receiver, typeArgument));
          const std::string name = "a" + std::to_string(index);
          const std::string argument = (type.starts_with('@') ? "<-" : "") + name;
          parameters.append(", ").append(name).append(": ").append(type);
          labelled.append(index == 0 ? "" : ", ").append(parameter.label).append(argument);
          plain.append(index == 0 ? "" : ", ").append(argument);
        }
        const std::string open = typeArgument.empty() ? "(" : "<" + annotation(typeArgument) + ">(";
        for (const std::string_view call : kCalls) {
          const std::string text = replaced(replaced(std::string(call), "$labelled", open + labelled + ")"),
                                            "$plain", open + plain + ")");
          if (!tryFunction(parameters, replaced(text, "$it", builtin)) && call == kCalls[0])
            tryFunction(parameters, "destroy " + replaced(text, "$it", builtin));
        }
      }
    }
  }

  std::vector<size_t> argumentCounts() const {
    const size_t declared = row_.parameters.size();
    if (row_.row->has(Builtin::kLastOptional)) return {declared, declared - 1};
    if (row_.row->has(Builtin::kVariadic)) return {declared, declared + 2};
    return {declared};
  }

  std::vector<std::string> typeArguments(const Receiver& receiver) const {
    if (row_.typeParameter.empty()) return {""};
    if (row_.row->typeArgument == Builtin::TypeArgument::SizedReceiver)
      return {"[" + receiver.element + "; 2]"};
    if (row_.row->declaration.find("fun(Element)") != std::string_view::npos) return {"UInt8", "AnyStruct?"};
    return {"", "UInt8", "UInt256", "S?", "AResource", "&AResource", "auth(Storage) &Account"};
  }

  std::string filledIn(std::string type, const Receiver& receiver, const std::string& typeArgument) const {
    const bool isLent = type.find("fun(") != std::string::npos && receiver.element == "AResource";
    type = replaced(std::move(type), "Element", (isLent ? "&" : "") + receiver.element);
    type = replaced(std::move(type), "Self", receiver.type);
    if (row_.row->owner == "Dictionary") type = replaced(std::move(type), "Key", "UInt64");
    if (row_.typeParameter.empty() || !(" " + type).ends_with(" " + row_.typeParameter)) return type;
    type.resize(type.size() - row_.typeParameter.size());
    return type + (typeArgument.empty() ? "UInt8" : typeArgument);
  }

  /// The type, with `@` if it is one of resources.
  static std::string annotation(const std::string& type) {
    return type.find("Resource") < std::min(type.find('&'), type.find("fun(")) ? "@" + type : type;
  }

  /// The function stands in the contract, so that it may use `account`. It ends in a panic, so that it need
  /// not dispose of its resources.
  bool tryFunction(const std::string& parameters, const std::string& body) {
    const std::string function = "fun use(" + parameters + ") { if true { " + body + " }; panic(\"\") }";
    const std::string text = replaced(std::string(kDeclarations), "$member", function);
    for (Engine* engine : {&optimizing_, &plain_}) {
      Program& program = engine->open("use.cdc", text);
      if (program.hasErrors) return false;
      INFO(function);
      const Report report =
          engine->perform(RunKind::Script, [&](Report& /*report*/) { CHECK_NOTHROW(engine->link(program)); });
      CHECK(report.succeeded());
    }
    ++accepted_;
    return true;
  }

  const RowText& row_;
  Engine optimizing_{{.compiler = {.relaxedAccess = true}}};
  Engine plain_{{.compiler = {.relaxedAccess = true, .optimize = false}}};
  size_t accepted_ = 0;
};

}  // namespace

TEST_CASE("every use of a built-in that the checker accepts compiles and verifies") {
  for (const RowText& row : rowsOfScripts()) {
    INFO(row.row->owner << "." << row.name);
    CHECK(RowUser(row).tryAll() > 0);
  }
}

}  // namespace cvm
