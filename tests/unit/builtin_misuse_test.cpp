// Hand-made bytecode can call a built-in with any arguments, result type and type arguments, because the
// verifier knows no signatures of built-ins. Each must then abort, or give a sound value.
#include <random>

#include "host/engine.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/dynamic_type.h"
#include "runtime/ownership.h"
#include "stdlib/catalog.h"
#include "tests/fuzz/targets.h"
#include "tests/unit/catch.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

constexpr std::string_view kPool = R"(
  resource R { let n: Int; init() { self.n = 1 } }
  struct S { let a: Int8; let b: String; init() { self.a = 1; self.b = "" } }
  attachment A for S {}
  enum E: UInt8 { case a }

  fun pool(): [AnyStruct] {
    let account = getAuthAccount<auth(Storage, Capabilities) &Account>(0x1)
    account.storage.save(<-create R(), to: /storage/r)
    let stored = account.capabilities.storage.issue<&R>(/storage/r)
    let whole = account.capabilities.account.issue<&Account>()
    account.capabilities.publish(stored, at: /public/r)
    let point = "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
        .concat("4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5").decodeHex()
    let perhaps: Int8? = 1
    return [0, 1, -1, 1 << 70, UInt8(2), Int64.min, UInt64(1), UInt64.max, UInt256.max, Word16(3), 1.5, Fix128(-1.5),
        true, nil, perhaps, (), "", "ab", "contract D {}", "\u{e9}" as Character, Address(0x1), /storage/r, /public/r,
        Type<@R>(), Type<&R>(), Type<[Int; 2]>(), Type<&Account>(), Type<Int8>(), InclusiveRange(1, 3),
        [] as [Never], [1, 2], [1, 2] as [UInt8], [1, 2] as [UInt8; 2], point, ["a", "b"], ["a"] as [Character],
        [[1]] as [[UInt8]], [perhaps] as [AnyStruct], [Type<Int>()], {1: "a"}, {"a": UInt8(1)},
        S(), attach A() to S(), E.a, stored, whole, stored.borrow()!, StringBuilder(), getCurrentBlock(),
        HashAlgorithm.SHA3_256, SignatureAlgorithm.ECDSA_P256,
        PublicKey(publicKey: point, signatureAlgorithm: SignatureAlgorithm.ECDSA_P256),
        fun () {}, fun (a: AnyStruct): Bool { return true }, fun (a: AnyStruct, b: AnyStruct): Int { return 1 },
        account, account.storage, account.keys, account.inbox, account.contracts, account.capabilities,
        account.capabilities.storage, account.capabilities.account,
        account.capabilities.storage.getController(byCapabilityID: stored.id)!,
        account.capabilities.account.getController(byCapabilityID: whole.id)!]
  })";

struct Sample {
  Value value;
  const Type* type;
};

/// The receiver's type and then those of the parameters, as the row spells them.
std::vector<std::string_view> wantedTypes(const Builtin& row) {
  std::vector<std::string_view> wanted;
  if (!row.owner.empty() && (row.flags & Builtin::kStatic) == 0) wanted.push_back(row.owner);
  const std::string_view text = row.declaration;
  const size_t keyword = text.find("fun ");
  if (keyword == std::string_view::npos) return wanted;
  size_t start = 0;
  for (size_t at = text.find('(', keyword) + 1, depth = 1; depth > 0; ++at) {
    if (depth == 1 && text[at] == ':') start = at + 2;
    if (depth == 1 && start != 0 && (text[at] == ',' || text[at] == ')'))
      wanted.push_back(text.substr(start, at - start));
    depth += text[at] == '(' || text[at] == '{';
    depth -= text[at] == ')' || text[at] == '}';
  }
  return wanted;
}

bool suits(const Type* type, std::string_view wanted) {
  if (wanted.ends_with("Array") || wanted == "Self") return type->isArray();
  if (wanted == "Dictionary") return type->is(TypeKind::Dictionary);
  if (wanted == "Number" || wanted == "Integer") return isSubtype(type, primitive(TypeKind::Number));
  if (wanted.find("fun(") != std::string_view::npos) return type->is(TypeKind::Function);
  const std::string name = displayName(type);
  return name == wanted || name.starts_with(std::string(wanted) + "<") ||
         (wanted == "Path" && name.ends_with(wanted));
}

class Misuser {
 public:
  Misuser(Engine& engine, Program& program, uint32_t seed)
      : engine_(engine), runtime_(engine.runtime()), random_(seed) {
    const Value values = engine.machine().call(engine.link(program), "pool");
    for (size_t index = 0; index < values.as<Array>().length; ++index) {
      const Value value = elementAt(runtime_, values.as<Array>(), index);
      add(value.word());
      if (isObjectOf(value.word(), ObjectKind::Reference)) add(dereference(runtime_, value.as<Reference>()));
    }
  }

  /// Whether the call gave a result.
  bool call(const Builtin& row) {
    std::vector<std::string_view> wanted = wantedTypes(row);
    if (below(16) == 0) wanted.resize(below(5));
    std::vector<NativeSite::Argument> arguments;
    std::vector<Word> frame;
    for (const std::string_view name : wanted) {
      const Sample& sample = pick(name);
      const Type* type = below(8) == 0 ? primitive(TypeKind::Any) : sample.type;
      arguments.push_back({type, static_cast<uint32_t>(frame.size())});
      frame.push_back(unbox(runtime_, sample.value.word(), type));
    }
    const std::array typeArguments = {anyType(), anyType()};
    const NativeSite site{&row, below(16) == 0 ? nullptr : pick(row.owner).type, anyType(), arguments,
                          std::span(typeArguments).first(below(3))};
    NativeCall native(engine_.machine(), runtime_, site, frame.data());
    runtime_.meter.reset(engine_.options().limits.computation);
    try {
      const Value result = row.code.function(native);
      typeOf(runtime_, result.word());
      engine_.format(transfer(runtime_, result.word()));
      return true;
    } catch (const Abort&) {
      return false;
    }
  }

 private:
  size_t below(size_t bound) { return random_() % bound; }
  void add(Word any) { pool_.push_back({Value::share(any), typeOf(runtime_, any)}); }

  const Type* anyType() {
    const Type* type = pool_[below(pool_.size())].type;
    if (below(4) == 0) return runtime_.types.reference(type);
    return below(4) == 0 ? runtime_.types.optional(type) : type;
  }

  /// Usually one that suits, or else few calls would get past their first argument.
  const Sample& pick(std::string_view wanted) {
    const size_t start = below(pool_.size());
    for (size_t step = 0, steps = below(5) == 0 ? 0 : pool_.size(); step < steps; ++step) {
      const Sample& sample = pool_[below(pool_.size())];
      if (suits(sample.type, wanted)) return sample;
    }
    return pool_[start];
  }

  Engine& engine_;
  Runtime& runtime_;
  std::mt19937 random_;
  std::vector<Sample> pool_;
};

}  // namespace

TEST_CASE("a built-in that is given the wrong arguments only aborts", "[fuzz]") {
  EngineOptions options = fuzzingOptions();
  options.format = ValueFormat::Cadence;
  Engine engine(options);
  Program& program = engine.open("pool.cdc", std::string(kPool));
  INFO(toJson({.diagnostics = program.diagnostics}));
  REQUIRE(!program.hasErrors);
  uint32_t builtins = 0;
  uint32_t withResults = 0;
  for (const BuiltinCatalog::Group group : builtinCatalog().groups()) {
    for (const Builtin& row : group) {
      if (row.code.function == nullptr) continue;
      bool gaveResult = false;
      engine.replaceMachine();
      engine.perform(RunKind::Script, [&](Report& /*report*/) {
        Misuser misuser(engine, program, ++builtins);
        for (uint32_t round = 0; round < fuzzingRounds(100); ++round) gaveResult |= misuser.call(row);
      });
      withResults += gaveResult ? 1 : 0;
    }
  }
  CHECK(2 * withResults > builtins);
}

}  // namespace cvm
