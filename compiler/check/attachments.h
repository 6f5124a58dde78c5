// Attachments: what they may be declared for, and how they are attached, read and removed.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Resolves the base type, which decides whether the attachment is a resource.
void declareAttachmentBase(Unit& unit, const CompositeInfo& attachment);
/// Reports members that ask for an entitlement which no reference to the base can have.
void checkAttachmentEntitlements(Unit& unit, const CompositeInfo& attachment);

const Type* checkAttach(Unit& unit, AttachExpr& expr);
/// `value[Attachment]`, on a receiver that can have attachments.
const Type* checkAttachmentAccess(Unit& unit, IndexExpr& expr, const Type* receiver);
void checkRemove(Unit& unit, RemoveStmt& statement);

}  // namespace cvm::checking
