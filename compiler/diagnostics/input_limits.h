// Limits on source text. They lie far above real code and bound the time, memory and native stack that
// the compiler can be made to spend. The parser refuses what goes beyond one with a `syntax` error, and the
// checker with `type-too-complex`.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cvm {

/// The size of one file, as UTF-8.
constexpr size_t kMaxSourceBytes = size_t{32} << 20;

/// Expressions inside one another, other than as the next link of a chain.
constexpr uint32_t kMaxExpressionNesting = 256;

/// Levels of a written type, each `?` included.
constexpr uint32_t kMaxTypeNesting = 64;

/// Blocks and declarations inside one another.
constexpr uint32_t kMaxBlockNesting = 256;

/// Links of chains, summed along any path down the syntax tree: each binary operator, `?:`, cast, call,
/// index, member access and `!` is one. Later passes may recurse this deep. A chain of `else if` has no
/// limit.
constexpr uint32_t kMaxChainLength = 25'000;

/// Comparisons in a row as in `a < b < c`. Flow gives up on more, as each might open type arguments.
constexpr uint32_t kMaxLessThanChain = 15;

/// The characters of a number literal. Converting one takes more than linear time.
constexpr size_t kMaxNumberLiteralLength = 10'000;

/// The bytes of a string literal between two interpolations, as written.
constexpr size_t kMaxStringLiteralLength = size_t{16} << 20;

constexpr size_t kMaxIdentifierLength = 1'024;

/// The levels of any type, and the bytes of the identifiers of its parts. They are a little below a
/// machine's limits, since lowering wraps types in cells and references, and gives methods a receiver.
constexpr uint32_t kMaxTypeDepth = 1'000;
constexpr size_t kMaxTypeIdSize = 256'000;

/// The relations and inclusions of an entitlement mapping, with those of the mappings that it includes.
constexpr size_t kMaxMappingRules = 1'024;

/// The text of interfaces, bases of attachments and included mappings, counted once for each declaration
/// that takes it over. It is checked, and may be compiled, that many times.
constexpr size_t kMaxInheritedBytes = size_t{32} << 20;

}  // namespace cvm
