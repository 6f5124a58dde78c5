// Fields, elements and references.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

/// The value that `expr` is or refers to. With `onNil`, it is the receiver of a `?.`, and is first unwrapped.
Place objectOf(Context& cx, const Expr& expr, Intent intent, std::optional<Label> onNil = std::nullopt);
Place throughReference(Context& cx, Register reference);
Register anchorOf(Context& cx, Place& place);

/// A reference of `type`, which is optional if the value is.
Register borrow(Context& cx, const Place& place, const Type* type, bool isImplicit = false);
Register takenThroughReference(Context& cx, Register value);
void holdAnchor(Context& cx, const Place& place);
Place memberOf(Context& cx, const MemberExpr& expr, Intent intent, std::optional<Label> onNil);
Place indexed(Context& cx, const IndexExpr& expr, Intent intent);
Place attachmentOf(Context& cx, Place base, const Type* attachment);
Register keyOf(Context& cx, const IndexExpr& expr, bool isKept);

}  // namespace cvm::lowering
