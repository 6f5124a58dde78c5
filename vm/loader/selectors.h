// The selectors that the rows of vm/bytecode/opcodes.inc name. Each adds the steps for one instruction.
#pragma once

#include "vm/loader/selection.h"
#include "vm/loader/variants.h"

namespace cvm {

using Selector = void(Selection&);

// clang-format off
// select_values.cpp
Selector selectNothing, selectConstant, selectMove, selectTransfer, selectClone, selectConvert, selectUnique,
    selectWrap, selectUnwrap, selectFail, selectCast, selectGetType, selectIsInstance, selectConcatenate;
// select_numbers.cpp
Selector selectArithmetic, selectNegate, selectConvertNumber;
// select_branches.cpp
Selector selectJump, selectTest, selectComparison;
// select_calls.cpp
Selector selectCall, selectCallMethod, selectCallValue, selectCallBuiltin, selectReturn, selectNewClosure,
    selectGetCapture, selectGetClosure;
// select_places.cpp
Selector selectGetField, selectSetField, selectGetCell, selectSetCell, selectGetGlobal, selectSetGlobal,
    selectConstruct;
// select_composites.cpp
Selector selectNew, selectEnumCase, selectDestroy, selectGetAttachment, selectDetach, selectGetContract,
    selectBorrow, selectDereference;
// select_arrays.cpp
Selector selectNewArray, selectArrayLength, selectGetElement, selectGetElementUnique, selectSetElement,
    selectAppend, selectRemoveAtEnd, selectJoinArrays;
// select_dictionaries.cpp
Selector selectGetEntry, selectHasEntry, selectSetEntry, selectRemoveEntry, selectEntryPart;
// probes.cpp
Selector selectCountStatement, selectCountBranch;
// clang-format on

/// Whether a register of this type holds exactly the word that stands for its value in any form.
inline bool isInAnyForm(const Type* type) {
  return type->form == Form::Boxed && !type->is(TypeKind::Optional);
}

}  // namespace cvm
