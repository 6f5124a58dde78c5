// What lowering an expression gives, and what its user asks of it.
//
// An expression that names an existing container gives an alias of it, and only a transfer copies. What the
// user of that alias is going to do is the `Intent`, which decides how the path to the container is walked.
#pragma once

#include <optional>

#include "compiler/check/symbols.h"
#include "compiler/ir/ir.h"

namespace cvm::lowering {

using ir::Label;
using Registers = std::vector<Register>;
using Expressions = std::span<const Expr* const>;

constexpr Register kNone = ir::kNoRegister;
constexpr const Type* kBool = primitive(TypeKind::Bool);
constexpr const Type* kInt = primitive(TypeKind::Int);
constexpr const Type* kString = primitive(TypeKind::String);

enum class Intent : uint8_t {
  Read,
  Write,   // Each container on the path is made unique. Nothing may run before the write.
  Anchor,  // They are anchored too, so the container keeps its identity whatever runs.
};

/// The result of an expression.
struct Place {
  Register value = kNone;
  Register anchor = kNone;  // A reference to the value, if one is at hand.
  Register parent = kNone;  // With Intent::Anchor, a reference to the container that holds the value.
  bool isFresh = false;     // Nothing else names it, so a transfer need do nothing.
  bool isSelf = false;      // It may be `self`, which is written in place and so must never be shared.
};

/// What a call runs, apart from its receiver.
struct Callee {
  const Symbol* symbol = nullptr;
  const MemberExpr* member = nullptr;
  const Type* signature = nullptr;
  std::span<const Type* const> typeArguments;
};

}  // namespace cvm::lowering
