// The instruction set. One row gives the enum, the encoding, the verifier's rule, the loader's choice of
// handler, the disassembly and the reference entry. Rows are only ever added at the end: a row's position
// is its number in a .cbc file.
//
// CVM_OPCODE(name, operands, width, effects, meaning). Operands are called a, b, c and d; opcode.h explains
// the columns. Registers have declared types, and "fits" means "is a subtype held in the same form".
// clang-format off

// Values.
CVM_OPCODE(Constant,       (Out, Literal),       None, Pure,     "a = b; the constant's type fits a")
CVM_OPCODE(Move,           (Out, In),            None, Pure,     "a = b, as an alias; b fits a")
CVM_OPCODE(Transfer,       (Out, In),            None, Writes,   "a = a copy of the struct b, or the resource b, moved; b fits a and is boxed")
CVM_OPCODE(Clone,          (Out, In),            None, Writes,   "as Transfer, for a b that may be written in place later")
CVM_OPCODE(Convert,        (Out, In),            None, Pure,     "a = b, in the form of a's type, a supertype of b's")
CVM_OPCODE(Unique,         (InOut),              None, Writes,   "clones the container in a if it is shared, so that it can be written")
CVM_OPCODE(Hold,           (In),                 None, Traps,    "keeps a alive up to here")

// Numbers. All registers have the instruction's width. Words wrap; the other widths are checked.
CVM_OPCODE(Add,            (Out, In, In),        Number,  Traps, "a = b + c")
CVM_OPCODE(Subtract,       (Out, In, In),        Number,  Traps, "a = b - c")
CVM_OPCODE(Multiply,       (Out, In, In),        Number,  Traps, "a = b * c")
CVM_OPCODE(Divide,         (Out, In, In),        Number,  Traps, "a = b / c, toward zero")
CVM_OPCODE(Remainder,      (Out, In, In),        Number,  Traps, "a = b % c, with the sign of b")
CVM_OPCODE(SaturatingAdd,      (Out, In, In),    Number,  Traps, "a = b + c, clamped")
CVM_OPCODE(SaturatingSubtract, (Out, In, In),    Number,  Traps, "a = b - c, clamped")
CVM_OPCODE(SaturatingMultiply, (Out, In, In),    Number,  Traps, "a = b * c, clamped")
CVM_OPCODE(SaturatingDivide,   (Out, In, In),    Number,  Traps, "a = b / c, clamped")
CVM_OPCODE(BitAnd,         (Out, In, In),        Integer, Pure,  "a = b & c")
CVM_OPCODE(BitOr,          (Out, In, In),        Integer, Pure,  "a = b | c")
CVM_OPCODE(BitXor,         (Out, In, In),        Integer, Pure,  "a = b ^ c")
CVM_OPCODE(ShiftLeft,      (Out, In, In),        Integer, Traps, "a = b << c")
CVM_OPCODE(ShiftRight,     (Out, In, In),        Integer, Traps, "a = b >> c")
CVM_OPCODE(Negate,         (Out, In),            Number,  Traps, "a = -b")
CVM_OPCODE(ConvertNumber,  (Out, In),            Number,  Traps, "a = b, where b has any concrete number type")

// Control. The operands of a comparison are in the same form: one scalar type, or both boxed.
CVM_OPCODE(Jump,           (Target),             None, Ends,     "goes to a")
CVM_OPCODE(JumpIf,         (In, Target),         None, Traps,    "goes to b if the Bool a is true")
CVM_OPCODE(JumpIfNot,      (In, Target),         None, Traps,    "goes to b if the Bool a is false")
CVM_OPCODE(JumpIfNil,      (In, Target),         None, Traps,    "goes to b if the optional a is nil")
CVM_OPCODE(JumpIfNotNil,   (In, Target),         None, Traps,    "goes to b if the optional a is not nil")
CVM_OPCODE(JumpIfEqual,    (In, In, Target),     None, Traps,    "goes to c if a == b")
CVM_OPCODE(JumpIfNotEqual, (In, In, Target),     None, Traps,    "goes to c if a != b")
CVM_OPCODE(JumpIfLess,     (In, In, Target),     None, Traps,    "goes to c if a < b")
CVM_OPCODE(JumpIfAtMost,   (In, In, Target),     None, Traps,    "goes to c if a <= b")
CVM_OPCODE(Return,         (In),                 None, Ends,     "returns a, which fits the result type")
CVM_OPCODE(Fail,           (Number, In),         None, Ends,     "aborts for the reason a, a FailReason, with the String b")

// Optionals and run-time types.
CVM_OPCODE(Unwrap,         (Out, In),            None, Traps,    "a = b!; a has b's type with one `?` less")
CVM_OPCODE(TryCast,        (Out, In),            None, Traps,    "a = b as? T, as an alias, where a is a T?")
CVM_OPCODE(ForceCast,      (Out, In),            None, Traps,    "a = b as! T, as an alias, where a is a T")
CVM_OPCODE(GetType,        (Out, In),            None, Traps,    "a = b.getType()")
CVM_OPCODE(IsInstance,     (Out, In, In),        None, Traps,    "a = b.isInstance(c)")

// Calls. Arguments fit the parameters, and the result fits a.
CVM_OPCODE(Call,           (Out, Function, List), None, Calls,   "a = b(c...)")
CVM_OPCODE(CallMethod,     (Out, Name, List),    None, Calls,    "a = the method b of the first of c, a composite, on c...; checked when it runs")
CVM_OPCODE(CallValue,      (Out, In, List),      None, Calls,    "a = the function value b on c...")
CVM_OPCODE(CallBuiltin,    (Out, Builtin, List), None, Calls,    "a = the built-in b on c...; checked when it runs")

// Closures, captured variables and globals.
CVM_OPCODE(NewClosure,     (Out, Function, List), None, Pure,    "a = the function b, capturing c...")
CVM_OPCODE(GetCapture,     (Out, Number),        None, Pure,     "a = capture b of the running closure")
CVM_OPCODE(GetClosure,     (Out),                None, Pure,     "a = the running closure")
CVM_OPCODE(NewCell,        (Out, In),            None, Pure,     "a = a new cell that holds b")
CVM_OPCODE(GetCell,        (Out, In),            None, Pure,     "a = the content of the cell b")
CVM_OPCODE(GetCellUnique,  (Out, In),            None, Writes,   "as GetCell, after making the content unique")
CVM_OPCODE(SetCell,        (In, In),             None, Writes,   "the content of the cell a = b")
CVM_OPCODE(GetGlobal,      (Out, Global),        None, Calls,    "a = b, which is initialised on first use")
CVM_OPCODE(GetGlobalUnique, (Out, Global),       None, Calls,    "as GetGlobal, after making b unique")
CVM_OPCODE(SetGlobal,      (Global, In),         None, Writes,   "a = b")
CVM_OPCODE(GetContract,    (Out),                None, Calls,    "a = a reference to the contract that a's type refers to")

// Composites. Through an interface or intersection type, the field is checked when the instruction runs.
CVM_OPCODE(New,            (Out),                None, Traps,    "a = a composite of a's type, with a new uuid if it is a resource and no other field set")
CVM_OPCODE(EnumCase,       (Out, In),            None, Pure,     "a = the case of the enum whose raw value is the Int b, or nil; a is optional")
CVM_OPCODE(GetField,       (Out, In, Name),      None, Traps,    "a = b.c")
CVM_OPCODE(GetFieldUnique, (Out, In, Name),      None, Writes,   "as GetField, after making the field unique")
CVM_OPCODE(SetField,       (In, Name, In),       None, Writes,   "a.b = c")
CVM_OPCODE(RequireVacant,  (In, Name),           None, Traps,    "aborts with resource-loss unless the boxed field a.b is unset or nil")
CVM_OPCODE(Destroy,        (In),                 None, Calls,    "destroys the resource a")
CVM_OPCODE(Emit,           (In),                 None, Traps,    "emits the event a")
CVM_OPCODE(Attach,         (Out, In, In),        None, Writes,   "a = the composite b, transferred, with the attachment c added")
CVM_OPCODE(GetAttachment,  (Out, In),            None, Writes,   "a = b's attachment of the type T, made unique, or nil, where a is a T?")
CVM_OPCODE(Detach,         (In, TypeName),       None, Writes,   "removes a's attachment of the type b, if it has one")

// References.
CVM_OPCODE(Borrow,         (Out, In),            None, Writes,   "a = &b, where b is unique, boxed, and a subtype of what a refers to")
CVM_OPCODE(BorrowInner,    (Out, In, In),        None, Writes,   "as Borrow, where the reference c points at the container of b")
CVM_OPCODE(BorrowMember,   (Out, In, In),        None, Writes,   "as BorrowInner, but if b holds a reference then a is that reference")
CVM_OPCODE(Dereference,    (Out, In),            None, Traps,    "a = what b points at, as an alias; a has the type that b refers to")
CVM_OPCODE(GetBase,        (Out, In),            None, Traps,    "a = a reference to the base of the attachment that b points at; checked when it runs")
CVM_OPCODE(BeginIteration, (Out, In),            None, Writes,   "forbids changes to what b points at while a, of type Any, is alive")
CVM_OPCODE(GuardIteration, (Out, In),            None, Writes,   "as BeginIteration for the container b, if any reference points at it")

// Arrays. Indices and lengths are Ints; an element that is read has the element type of b.
CVM_OPCODE(NewArray,       (Out, List),          None, Pure,     "a = [b...]")
CVM_OPCODE(NewArrayLike,   (Out, In),            None, Pure,     "a = an empty array of the run-time type of b; both have one variable-sized type")
CVM_OPCODE(ArrayLength,    (Out, In),            None, Pure,     "a = b.length")
CVM_OPCODE(GetElement,     (Out, In, In),        None, Traps,    "a = b[c]")
CVM_OPCODE(GetElementUnique, (Out, In, In),      None, Writes,   "as GetElement, after making the element unique")
CVM_OPCODE(SetElement,     (In, In, In),         None, Writes,   "a[b] = c")
CVM_OPCODE(Append,         (In, In),             None, Writes,   "appends b to a, which may be a fixed-size array that is being built")
CVM_OPCODE(RemoveLast,     (Out, In),            None, Writes,   "a = b.removeLast(), where b has a variable size")

// Dictionaries from K to V. A key register is boxed or an Int, and a subtype of K. A value register fits V?.
CVM_OPCODE(NewDictionary,  (Out),                None, Pure,     "a = {}")
CVM_OPCODE(DictionaryLength, (Out, In),          None, Pure,     "a = b.length")
CVM_OPCODE(GetEntry,       (Out, In, In),        None, Pure,     "a = b[c]; a is a V?")
CVM_OPCODE(GetEntryUnique, (Out, In, In),        None, Writes,   "as GetEntry, after making the value unique")
CVM_OPCODE(HasEntry,       (Out, In, In),        None, Pure,     "a = b.containsKey(c)")
CVM_OPCODE(SetEntry,       (In, In, In),         None, Writes,   "a[b] = c; nil removes the entry")
CVM_OPCODE(InsertEntry,    (Out, In, In, In),    None, Writes,   "a = b.insert(key: c, d); a is a V?")
CVM_OPCODE(RemoveEntry,    (Out, In, In),        None, Writes,   "a = b.remove(key: c); a is a V?")

// Strings.
CVM_OPCODE(StringLength,   (Out, In),            None, Pure,     "a = b.length")
CVM_OPCODE(GetCharacter,   (Out, In, In),        None, Traps,    "a = b[c]")
CVM_OPCODE(Concatenate,    (Out, In, In),        None, Traps,    "a = b.concat(c)")
CVM_OPCODE(Interpolate,    (Out, List),          None, Traps,    "a = the text of each of b..., of any types, joined")

// Coverage.
CVM_OPCODE(CountStatement, (),                   None, Traps,    "adds one to the count of the source line that it comes from")
