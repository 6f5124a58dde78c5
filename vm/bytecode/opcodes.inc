// The instruction set. An opcode is described here and nowhere else: its row gives the enum, its numbers in a
// file, the verifier's rule, the loader's choice of handler, the listing and the reference entry.
//
//   CVM_OPCODE(name, operands, widths, effects, meaning, rule, selector)
//
// operands  What a, b, c and d are; see OperandKind.
// widths    The number types for which the row stands. Each is an opcode of its own, such as `Add.UInt8`.
// effects   What the optimiser and the loader must assume that it does; see Effects.
// rule      What the verifier demands, in the words of verify/typing.cpp. Registers have declared types, and
//           "fits" means "is a subtype held in the same form". Nothing else stands between a file and a handler.
// selector  The function of vm/loader/ that turns it into steps. `plain<op::X>` is one step with the handler X.
//
// A file numbers opcodes by their rows (opcode_numbers.h), so a new row goes at the end.
// clang-format off

// Values.
CVM_OPCODE(Constant, (Out, Literal), None, Pure, "a = b; the constant's type fits a",
           (fit(constant(B), A)), selectConstant)
CVM_OPCODE(Move, (Out, In), None, Pure, "a = b, as an alias; b fits a",
           (fit(B, A)), selectMove)
CVM_OPCODE(Transfer, (Out, In), None, Writes, "a = a copy of the struct b, or the resource b, moved; b fits a and is boxed",
           (fit(boxed(B), A)), selectTransfer)
CVM_OPCODE(Clone, (Out, In), None, Writes, "as Transfer, for a b that may be written in place later",
           (fit(boxed(B), A)), selectClone)
CVM_OPCODE(Convert, (Out, In), None, Pure, "a = b, in the form of a's type, a supertype of b's",
           (below(B, value(A))), selectConvert)
CVM_OPCODE(Unique, (InOut), None, Writes, "clones the container in a if it is shared, so that it can be written",
           (boxed(A)), selectUnique)
CVM_OPCODE(Hold, (In), None, Traps, "keeps a alive up to here",
           (nothing()), selectNothing)

// Control. The operands of a comparison are in the same form: one scalar type, or both boxed.
CVM_OPCODE(Jump, (Target), None, Ends, "goes to a",
           (nothing()), selectJump)
CVM_OPCODE(JumpIf, (In, Target), None, Traps, "goes to b if the Bool a is true",
           (fit(A, kBool)), selectTest)
CVM_OPCODE(JumpIfNot, (In, Target), None, Traps, "goes to b if the Bool a is false",
           (fit(A, kBool)), selectTest)
CVM_OPCODE(JumpIfNil, (In, Target), None, Traps, "goes to b if the optional a is nil",
           (nilable(A)), selectTest)
CVM_OPCODE(JumpIfNotNil, (In, Target), None, Traps, "goes to b if the optional a is not nil",
           (nilable(A)), selectTest)
CVM_OPCODE(JumpIfEqual, (In, In, Target), None, Traps, "goes to c if a == b",
           (checkComparison()), selectComparison)
CVM_OPCODE(JumpIfNotEqual, (In, In, Target), None, Traps, "goes to c if a != b",
           (checkComparison()), selectComparison)
CVM_OPCODE(JumpIfLess, (In, In, Target), None, Traps, "goes to c if a < b",
           (checkOrdering()), selectComparison)
CVM_OPCODE(JumpIfAtMost, (In, In, Target), None, Traps, "goes to c if a <= b",
           (checkOrdering()), selectComparison)
CVM_OPCODE(Return, (In), None, Ends, "returns a, which fits the result type",
           (fit(A, signature()->element)), selectReturn)
CVM_OPCODE(Fail, (Number, In), None, Ends, "aborts for the reason a, a FailReason, with the String b",
           (checkReason(A), fit(B, kString)), selectFail)

// Optionals and run-time types.
CVM_OPCODE(Wrap, (Out, In), None, Pure, "a = b as an optional that is present even if b is an `AnyStruct` that holds nil",
           (fit(B, payload(A)), fit(payload(A), B)), selectWrap)
CVM_OPCODE(Unwrap, (Out, In), None, Traps, "a = b!; a has b's type with one `?` less",
           (yields(payload(B))), selectUnwrap)
CVM_OPCODE(TryCast, (Out, In), None, Traps, "a = b as? T, as an alias, where a is a T?",
           (payload(A), value(B)), selectCast)
CVM_OPCODE(ForceCast, (Out, In), None, Traps, "a = b as! T, as an alias, where a is a T",
           (value(A), value(B)), selectCast)
CVM_OPCODE(GetType, (Out, In), None, Traps, "a = b.getType()",
           (yields(kType), value(B)), selectGetType)
CVM_OPCODE(IsInstance, (Out, In, In), None, Traps, "a = b.isInstance(c)",
           (yields(kBool), value(B), fit(C, kType)), selectIsInstance)

// Calls. Arguments fit the parameters, and the result fits a.
CVM_OPCODE(Call, (Out, Function, List), None, Calls, "a = b(c...)",
           (checkDirectCall()), selectCall)
CVM_OPCODE(CallMethod, (Out, Name, List), None, Calls, "a = the method b of the first of c, a composite, on c...; checked when it runs",
           (checkReceiver(C), values(C)), selectCallMethod)
CVM_OPCODE(CallValue, (Out, In, List), None, Calls, "a = the function value b on c...",
           (checkCall(ofKind(B, TypeKind::Function, "a function"))), selectCallValue)
CVM_OPCODE(CallBuiltin, (Out, Builtin, List), None, Calls, "a = the built-in b on c...; checked when it runs",
           (values(C)), selectCallBuiltin)

// Closures, captured variables and globals.
CVM_OPCODE(NewClosure, (Out, Function, List), None, Pure, "a = the function b, capturing c...",
           (checkNewClosure()), selectNewClosure)
CVM_OPCODE(GetCapture, (Out, Number), None, Pure, "a = capture b of the running closure",
           (yields(capture(B))), selectGetCapture)
CVM_OPCODE(GetClosure, (Out), None, Pure, "a = the running closure",
           (yields(ownClosure())), selectGetClosure)
CVM_OPCODE(NewCell, (Out, In), None, Pure, "a = a new cell that holds b",
           (fit(B, content(A))), plain<op::NewCell>)
CVM_OPCODE(GetCell, (Out, In), None, Pure, "a = the content of the cell b",
           (yields(content(B))), selectGetCell)
CVM_OPCODE(GetCellUnique, (Out, In), None, Writes, "as GetCell, after making the content unique",
           (yields(boxed(content(B)))), selectGetCell)
CVM_OPCODE(SetCell, (In, In), None, Writes, "the content of the cell a = b",
           (fit(B, content(A))), selectSetCell)
CVM_OPCODE(GetGlobal, (Out, Global), None, Calls, "a = b, which is initialised on first use",
           (yields(global(B))), selectGetGlobal)
CVM_OPCODE(GetGlobalUnique, (Out, Global), None, Calls, "as GetGlobal, after making b unique",
           (yields(boxed(global(B)))), selectGetGlobal)
CVM_OPCODE(SetGlobal, (Global, In), None, Writes, "a = b",
           (fit(B, global(A))), selectSetGlobal)
CVM_OPCODE(GetContract, (Out), None, Calls, "a = a reference to the contract that a's type refers to",
           (composite(referent(A), CompositeKind::Contract, "a contract")), selectGetContract)

// Composites. Through an interface or intersection type, the field is checked when the instruction runs.
CVM_OPCODE(New, (Out), None, Traps, "a = a composite of a's type, with a new uuid if it is a resource and no other field set",
           (checkNew()), selectNew)
CVM_OPCODE(Construct, (Out, List), None, Pure, "a = a composite of a's type whose fields are b..., in order of declaration",
           (checkConstruct()), selectConstruct)
CVM_OPCODE(NextUuid, (Out), None, Traps, "a = a UInt64 that no resource has yet as its uuid",
           (yields(primitive(TypeKind::UInt64))), plain<op::NextUuid>)
CVM_OPCODE(EnumCase, (Out, In), None, Pure, "a = the case of the enum whose raw value is the Int b, or nil; a is optional",
           (composite(payload(A), CompositeKind::Enum, "an enum"), fit(B, kInt)), selectEnumCase)
CVM_OPCODE(GetField, (Out, In, Name), None, Traps, "a = b.c",
           (checkGetField()), selectGetField)
CVM_OPCODE(GetFieldUnique, (Out, In, Name), None, Writes, "as GetField, after making the field unique",
           (boxed(A), checkGetField()), selectGetField)
CVM_OPCODE(SetField, (In, Name, In), None, Writes, "a.b = c",
           (checkSetField()), selectSetField)
CVM_OPCODE(RequireVacant, (In, Name), None, Traps, "aborts with resource-loss unless the boxed field a.b is unset or nil",
           (fieldType(A, B)), plain<op::RequireVacant>)
CVM_OPCODE(Destroy, (In), None, Calls, "destroys the resource a",
           (boxed(A)), selectDestroy)
CVM_OPCODE(Emit, (In), None, Traps, "emits the event a",
           (composite(A, CompositeKind::Event, "an event")), plain<op::Emit>)
CVM_OPCODE(Attach, (Out, In, In), None, Writes, "a = the composite b, transferred, with the attachment c added",
           (fit(holder(B), A), attachment(C)), plain<op::Attach>)
CVM_OPCODE(GetAttachment, (Out, In), None, Writes, "a = b's attachment of the type T, made unique, or nil, where a is a T?",
           (attachment(payload(A)), holder(B)), selectGetAttachment)
CVM_OPCODE(Detach, (In, TypeName), None, Writes, "removes a's attachment of the type b, if it has one",
           (holder(A), attachment(namedType(B))), selectDetach)

// References.
CVM_OPCODE(Borrow, (Out, In), None, Writes, "a = &b, where b is unique, boxed, and a subtype of what a refers to",
           (checkBorrow()), selectBorrow)
CVM_OPCODE(BorrowInner, (Out, In, In), None, Writes, "as Borrow, where the reference c points at the container of b",
           (checkBorrow(), referent(C)), selectBorrow)
CVM_OPCODE(BorrowMember, (Out, In, In), None, Writes, "as BorrowInner, but if b holds a reference then a is that reference",
           (checkBorrow(), referent(C)), selectBorrow)
CVM_OPCODE(Dereference, (Out, In), None, Traps, "a = what b points at, as an alias; a has the type that b refers to",
           (fit(referent(B), A)), selectDereference)
CVM_OPCODE(GetBase, (Out, In), None, Traps, "a = a reference to the base of the attachment that b points at; checked when it runs",
           (referent(A), attachment(referent(B))), plain<op::GetBase>)
CVM_OPCODE(BeginIteration, (Out, In), None, Writes, "forbids changes to what b points at while a, of type Any, is alive",
           (opaque(A), referent(B)), plain<op::BeginIteration>)
CVM_OPCODE(GuardIteration, (Out, In), None, Writes, "as BeginIteration for the container b, if any reference points at it",
           (opaque(A), boxed(B)), plain<op::GuardIteration>)

// Arrays. Indices and lengths are Ints; an element that is read has the element type of b.
CVM_OPCODE(NewArray, (Out, List), None, Pure, "a = [b...]",
           (fitEach(B, element(A))), selectNewArray)
CVM_OPCODE(NewArrayLike, (Out, In), None, Pure, "a = an empty array of the run-time type of b; both have one variable-sized type",
           (fit(growable(B), A)), plain<op::NewArrayLike>)
CVM_OPCODE(ArrayLength, (Out, In), None, Pure, "a = b.length",
           (yields(kInt), element(B)), selectArrayLength)
CVM_OPCODE(GetElement, (Out, In, In), None, Traps, "a = b[c]",
           (fit(element(B), A), fit(C, kInt)), selectGetElement)
CVM_OPCODE(GetElementUnique, (Out, In, In), None, Writes, "as GetElement, after making the element unique",
           (fit(boxed(element(B)), A), fit(C, kInt)), selectGetElementUnique)
CVM_OPCODE(SetElement, (In, In, In), None, Writes, "a[b] = c",
           (fit(B, kInt), fit(C, element(A))), selectSetElement)
CVM_OPCODE(Append, (In, In), None, Writes, "appends b to a, which may be a fixed-size array that is being built",
           (fit(B, element(A))), selectAppend)
CVM_OPCODE(InsertElement, (In, In, In), None, Writes, "a.insert(at: b, c)",
           (fit(B, kInt), fit(C, growable(A)->element)), plain<op::InsertElement>)
CVM_OPCODE(RemoveElement, (Out, In, In), None, Writes, "a = b.remove(at: c)",
           (fit(growable(B)->element, A), fit(C, kInt)), plain<op::RemoveElement>)
CVM_OPCODE(RemoveFirst, (Out, In), None, Writes, "a = b.removeFirst()",
           (fit(growable(B)->element, A)), selectRemoveAtEnd)
CVM_OPCODE(RemoveLast, (Out, In), None, Writes, "a = b.removeLast()",
           (fit(growable(B)->element, A)), selectRemoveAtEnd)
CVM_OPCODE(JoinArrays, (Out, In, In), None, Traps, "a = b.concat(c)",
           (fit(growable(B), A), fit(C, B)), selectJoinArrays)

// Dictionaries from K to V. A key register fits K.
CVM_OPCODE(NewDictionary, (Out), None, Pure, "a = {}",
           (below(dictionary(A)->key, primitive(TypeKind::HashableStruct))), plain<op::NewDictionary>)
CVM_OPCODE(DictionaryLength, (Out, In), None, Pure, "a = b.length",
           (yields(kInt), dictionary(B)), plain<op::DictionaryLength>)
CVM_OPCODE(GetEntry, (Out, In, In), None, Pure, "a = b[c]; a is a V?",
           (yields(entry(B, C))), selectGetEntry)
CVM_OPCODE(GetEntryUnique, (Out, In, In), None, Writes, "as GetEntry, after making the value unique",
           (yields(boxed(entry(B, C)))), selectGetEntry)
CVM_OPCODE(HasEntry, (Out, In, In), None, Pure, "a = b.containsKey(c)",
           (yields(kBool), entry(B, C)), selectHasEntry)
CVM_OPCODE(SetEntry, (In, In, In), None, Writes, "a[b] = c, where c fits V?; nil removes the entry",
           (fit(C, entry(A, B))), selectSetEntry)
CVM_OPCODE(InsertEntry, (Out, In, In, In), None, Writes, "a = b.insert(key: c, d); a is a V?",
           (yields(entry(B, C)), fit(D, dictionary(B)->element)), plain<op::InsertEntry>)
CVM_OPCODE(RemoveEntry, (Out, In, In), None, Writes, "a = b.remove(key: c); a is a V?",
           (yields(entry(B, C))), selectRemoveEntry)
CVM_OPCODE(BeginEntries, (Out, In), None, Pure, "a, of type Any, = a cursor before the first of the keys that b has now",
           (opaque(A), dictionary(B)), plain<op::BeginEntries>)
CVM_OPCODE(NextEntry, (Out, In), None, Traps, "moves the cursor b on; a = whether it is at an entry",
           (yields(kBool), opaque(B)), plain<op::NextEntry>)
CVM_OPCODE(EntryKey, (Out, In), None, Traps, "a = the key at the cursor b; checked when it runs",
           (value(A), opaque(B)), selectEntryPart)
CVM_OPCODE(EntryValue, (Out, In), None, Traps, "a = the value at the cursor b, where a is a V?; checked when it runs",
           (payload(A), opaque(B)), selectEntryPart)

// Strings.
CVM_OPCODE(StringLength, (Out, In), None, Pure, "a = b.length",
           (yields(kInt), fit(B, kString)), plain<op::StringLength>)
CVM_OPCODE(GetCharacter, (Out, In, In), None, Traps, "a = b[c]",
           (yields(primitive(TypeKind::Character)), fit(B, kString), fit(C, kInt)), plain<op::GetCharacter>)
CVM_OPCODE(Concatenate, (Out, In, In), None, Traps, "a = b.concat(c)",
           (yields(kString), fit(B, kString), fit(C, kString)), selectConcatenate)
CVM_OPCODE(Interpolate, (Out, List), None, Traps, "a = the text of each of b..., of any types, joined",
           (yields(kString), values(B)), plain<op::Interpolate>)

// Coverage.
CVM_OPCODE(CountStatement, (), None, Traps, "adds one to the count of the source line that it comes from",
           (nothing()), selectCountStatement)

// Numbers. All registers have the opcode's width. The first fourteen rows are in the order of `Arithmetic`.
CVM_OPCODE(Add, (Out, In, In), Checked, Traps, "a = b + c, or an abort if that is out of range",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(Subtract, (Out, In, In), Checked, Traps, "a = b - c, likewise",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(Multiply, (Out, In, In), Checked, Traps, "a = b * c, likewise",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(Divide, (Out, In, In), Number, Traps, "a = b / c, toward zero",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(Remainder, (Out, In, In), Number, Traps, "a = b % c, with the sign of b",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(SaturatingAdd, (Out, In, In), Saturating, Traps, "a = b + c, clamped",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(SaturatingSubtract, (Out, In, In), Saturating, Traps, "a = b - c, clamped",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(SaturatingMultiply, (Out, In, In), Saturating, Traps, "a = b * c, clamped",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(SaturatingDivide, (Out, In, In), Saturating, Traps, "a = b / c, clamped",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(BitAnd, (Out, In, In), Integer, Pure, "a = b & c",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(BitOr, (Out, In, In), Integer, Pure, "a = b | c",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(BitXor, (Out, In, In), Integer, Pure, "a = b ^ c",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(ShiftLeft, (Out, In, In), Integer, Traps, "a = b << c",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(ShiftRight, (Out, In, In), Integer, Traps, "a = b >> c",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(WrappingAdd, (Out, In, In), Word, Pure, "a = b + c, without the bits that do not fit",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(WrappingSubtract, (Out, In, In), Word, Pure, "a = b - c, likewise",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(WrappingMultiply, (Out, In, In), Word, Pure, "a = b * c, likewise",
           (numbers({B, C})), selectArithmetic)
CVM_OPCODE(Negate, (Out, In), Signed, Traps, "a = -b",
           (numbers({B})), selectNegate)
CVM_OPCODE(ConvertNumber, (Out, In), Number, Traps, "a = b, where b has any concrete number type",
           (anyNumber(B), numbers({})), selectConvertNumber)

// Branch coverage and the debugger. Only code that is compiled for those has these.
CVM_OPCODE(CountBranch, (Number), None, Traps, "adds one to count a of the source position that it comes from",
           (nothing()), selectCountBranch)
CVM_OPCODE(Pause, (Number), None, Calls, "lets a debugger stop here and evaluate expressions; a is a PauseKind",
           (nothing()), selectNothing)

// Addresses.
CVM_OPCODE(ToAddress, (Out, In), None, Pure, "a = the address with the bits of the `UInt64` b",
           (yields(kAddress), fit(B, kUInt64)), selectMove)
