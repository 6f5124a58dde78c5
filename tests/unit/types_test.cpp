// Interning, spelling and subtyping of types, and the entitlements that conversions take away.
#include "runtime/composite.h"
#include "runtime/entitlements.h"
#include "runtime/type_spelling.h"
#include "tests/unit/catch.h"
#include "tests/unit/values.h"

namespace cvm {
namespace {

struct Types : TypeTable {
  const Type* nominal(TypeKind kind, std::string_view name, bool resource,
                      std::vector<const Type*> above = {}) {
    const Type* type = declare(kind, "S.t", name);
    type->nominal->kind = resource ? CompositeKind::Resource : CompositeKind::Struct;
    type->nominal->isResource = resource;
    type->nominal->conformances = std::move(above);
    return type;
  }
  const Type* allOf(std::vector<const Type*> set, const Type* to = kIntType) { return reference(to, {set}); }
  const Type* oneOf(std::vector<const Type*> set) { return reference(kIntType, {set, true}); }
  const Type* both(std::vector<const Type*> interfaces) { return intersection(interfaces); }
  const Type* fun(const Type* parameter, const Type* result, bool isView = false) {
    return function({&parameter, 1}, result, isView);
  }

  const Type* e = declare(TypeKind::Entitlement, "S.t", "E");
  const Type* f = declare(TypeKind::Entitlement, "S.t", "F");
  const Type* g = declare(TypeKind::Entitlement, "S.t", "G");
  const Type* base = nominal(TypeKind::Interface, "Base", true);
  const Type* derived = nominal(TypeKind::Interface, "Derived", true, {base});
  const Type* other = nominal(TypeKind::Interface, "Other", true);
  const Type* vault = nominal(TypeKind::Composite, "C.Vault", true, {derived, base});
};

}  // namespace

TEST_CASE_METHOD(Types, "equal structures are one type", "[types]") {
  CHECK(array(optional(kIntType)) == array(optional(kIntType)));
  CHECK(allOf({e, f}) == allOf({f, e, f}));
  CHECK(allOf({e}) == oneOf({e}));
  CHECK(allOf({e, f}) != oneOf({e, f}));
  CHECK(both({base, other}) == both({other, base}));
  CHECK(constantArray(kIntType, 1) != constantArray(kIntType, 2));
  CHECK(constructor(fun(kIntType, vault)) != fun(kIntType, vault));
}

TEST_CASE_METHOD(Types, "a redeclared type shares only its identifier", "[types]") {
  const Type* newer = nominal(TypeKind::Composite, "C.Vault", true);
  CHECK(find("S.t.C.Vault") == newer);
  CHECK(array(newer)->id == array(vault)->id);
  CHECK_FALSE(isSubtype(array(newer), array(vault)));
}

TEST_CASE_METHOD(Types, "types are spelt for identifiers, messages and logs", "[types]") {
  const Type* type = dictionary(kStringType, constantArray(optional(allOf({f, e}, vault)), 2));
  CHECK(type->id == "{String:[(auth(S.t.E,S.t.F)&S.t.C.Vault)?;2]}");
  CHECK(displayName(type) == "{String: [auth(E, F) &C.Vault?; 2]}");
  CHECK(locatedName(*type) == "{String: [auth(S.t.E, S.t.F) &S.t.C.Vault?; 2]}");
  CHECK(capability(oneOf({e, f}))->id == "Capability<auth(S.t.E|S.t.F)&Int>");
  CHECK(fun(both({other, base}), kIntType, true)->id == "view fun({S.t.Base,S.t.Other}):Int");
  CHECK(displayName(optional(fun(kIntType, kIntType))) == "(fun(Int): Int)?");
}

TEST_CASE_METHOD(Types, "primitive types form a hierarchy", "[types]") {
  const auto below = [this](std::string_view sub, std::string_view super) {
    return isSubtype(find(sub), find(super));
  };
  CHECK(below("Word8", "FixedSizeUnsignedInteger"));
  CHECK_FALSE(below("UInt", "FixedSizeUnsignedInteger"));
  CHECK(below("Fix128", "SignedNumber"));
  CHECK_FALSE(below("UFix64", "SignedNumber"));
  CHECK(below("PublicPath", "CapabilityPath"));
  CHECK_FALSE(below("StoragePath", "CapabilityPath"));
  CHECK(below("HashAlgorithm", "HashableStruct"));
  CHECK_FALSE(below("PublicKey", "HashableStruct"));
  CHECK_FALSE(below("Any", "AnyStruct"));
  CHECK(isSubtype(find("Address"), both({find("StructStringer")})));
  CHECK_FALSE(isSubtype(find("Type"), both({find("StructStringer")})));
}

TEST_CASE_METHOD(Types, "containers are covariant and parameters contravariant", "[types]") {
  const Type* integer = find("Integer");
  CHECK(isSubtype(array(kIntType), optional(array(optional(integer)))));
  CHECK_FALSE(isSubtype(optional(kIntType), kIntType));
  CHECK_FALSE(isSubtype(constantArray(kIntType, 1), array(kIntType)));
  CHECK(isSubtype(dictionary(kIntType, vault), find("AnyResource")));
  CHECK_FALSE(isSubtype(dictionary(kIntType, vault), kAnyStructType));
  CHECK(isSubtype(fun(integer, kIntType, true), fun(kIntType, integer)));
  CHECK_FALSE(isSubtype(fun(kIntType, kIntType), fun(integer, kIntType)));
  CHECK_FALSE(isSubtype(fun(kIntType, kIntType), fun(kIntType, kIntType, true)));
  CHECK(isSubtype(capability(reference(vault)), capability(nullptr)));
  CHECK_FALSE(isSubtype(capability(nullptr), capability(reference(vault))));
}

TEST_CASE_METHOD(Types, "an intersection includes inherited interfaces", "[types]") {
  CHECK(isSubtype(vault, both({base, derived})));
  CHECK(isSubtype(both({derived}), both({base})));
  CHECK_FALSE(isSubtype(both({base}), both({derived})));
  CHECK_FALSE(isSubtype(vault, both({base, other})));
  CHECK_FALSE(isSubtype(both({derived}), vault));
}

TEST_CASE_METHOD(Types, "entitlements may be given up but never gained", "[types]") {
  CHECK(isSubtype(allOf({e, f}), allOf({e})));
  CHECK(isSubtype(allOf({e}), oneOf({e, f})));
  CHECK(isSubtype(oneOf({e, f}), oneOf({e, f, g})));
  CHECK(isSubtype(oneOf({e, f}), reference(kIntType)));
  CHECK_FALSE(isSubtype(reference(kIntType), oneOf({e, f})));
  CHECK_FALSE(isSubtype(oneOf({e, f}), allOf({e})));
  CHECK_FALSE(isSubtype(oneOf({e, g}), oneOf({e, f})));

  const Type* actual = array(allOf({e, f}, vault));
  CHECK(restrictType(*this, actual, array(allOf({e}, both({base})))) == array(allOf({e}, vault)));
  CHECK(restrictType(*this, actual, kAnyStructType) == array(reference(vault)));
}

TEST_CASE_METHOD(Types, "built-in types appear on first use", "[types]") {
  CHECK(find("Block")->nominal->layout->find("id")->type->id == "[UInt8;32]");
  CHECK(find("Account.Storage") == find("Account.Storage"));
  CHECK(find("AccountMapping")->nominal->relations.front().to == find("SaveValue"));
  CHECK(find("Invalid") == nullptr);
  CHECK(find("Vault") == nullptr);
}

TEST_CASE("a name that is declared again finds the later type", "[types]") {
  TypeTable table;
  for (int round = 0; round < 2; ++round) {
    const Type* declared = table.declare(TypeKind::Composite, "S.file", "Vault");
    CHECK(table.find("S.file.Vault") == declared);
    CHECK(table.find("S.fill.Vault") == nullptr);
    CHECK(table.find("S.file.Vault") == declared);
  }
}

TEST_CASE_METHOD(Types, "a type has a greatest depth and size", "[types][limits]") {
  const Type* deep = kIntType;
  for (uint32_t level = 0; level < kMaxDepth; ++level) deep = array(deep);
  CHECK(abortOf([&] { array(deep); }) == "value-too-deep");

  const Type* wide = kIntType;
  CHECK(abortOf([&] {
          for (int level = 0; level < 40; ++level) wide = fun(wide, wide);
        }) == "value-too-deep");
  CHECK(wide->id.size() * 2 > kMaxIdSize);
}

}  // namespace cvm
