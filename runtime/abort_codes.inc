// CVM_ABORT(name, stable code, phrase). The phrase opens the message, and is the one by which Flow users
// and their test suites know the failure.
// clang-format off

// The program's own.
CVM_ABORT(Panic, "panic", "panic")
CVM_ABORT(Assertion, "assertion", "assertion failed")
CVM_ABORT(PreCondition, "condition", "pre-condition failed")
CVM_ABORT(PostCondition, "condition", "post-condition failed")

// Numbers.
CVM_ABORT(Overflow, "overflow", "overflow")
CVM_ABORT(Underflow, "underflow", "underflow")
CVM_ABORT(DivisionByZero, "division-by-zero", "division by zero")
CVM_ABORT(NegativeShift, "negative-shift", "negative shift")
CVM_ABORT(InclusiveRangeConstruction, "inclusive-range-construction", "invalid range")

// Optionals and casts.
CVM_ABORT(ForceNil, "force-nil", "unexpectedly found nil while forcing an Optional value")
CVM_ABORT(ForceCastTypeMismatch, "force-cast-type-mismatch", "failed to force-cast value")
CVM_ABORT(InvalidArgumentType, "invalid-argument-type", "invalid argument type")
CVM_ABORT(InvalidOperands, "invalid-operands", "these values cannot be ordered")

// Strings and containers.
CVM_ABORT(ArrayIndexOutOfBounds, "array-index-out-of-bounds", "array index out of bounds")
CVM_ABORT(ArraySliceIndices, "array-slice-indices", "slice out of bounds")
CVM_ABORT(StringIndexOutOfBounds, "string-index-out-of-bounds", "string index out of bounds")
CVM_ABORT(StringSliceIndices, "string-slice-indices", "string slice out of bounds")
CVM_ABORT(InvalidSliceIndex, "invalid-slice-index", "invalid slice index")
CVM_ABORT(InvalidHexLength, "invalid-hex-length", "hex string has an odd length")
CVM_ABORT(InvalidHexByte, "invalid-hex-byte", "invalid byte in hex string")
CVM_ABORT(ContainerMutation, "container-mutation", "invalid container update")
CVM_ABORT(ContainerMutatedDuringIteration, "container-mutated-during-iteration", "container was changed while a loop was reading it")
CVM_ABORT(RlpDecodeString, "rlp-decode-string", "failed to RLP-decode string")
CVM_ABORT(RlpDecodeList, "rlp-decode-list", "failed to RLP-decode list")

// Resources, references and attachments.
CVM_ABORT(ResourceLoss, "resource-loss", "loss of resource")
CVM_ABORT(DuplicateKeyInResourceDictionary, "duplicate-key-in-resource-dictionary", "duplicate key in resource dictionary")
CVM_ABORT(InvalidatedResourceReference, "invalidated-resource-reference", "referenced resource has been moved or destroyed")
CVM_ABORT(NonOptionalReferenceToNil, "non-optional-reference-to-nil", "cannot create a reference to nil")
CVM_ABORT(NestedReference, "nested-reference", "cannot create a nested reference")
CVM_ABORT(InvalidMemberReference, "invalid-member-reference", "cannot create a reference to this member")
CVM_ABORT(UseBeforeInitialization, "use-before-initialization", "used before it is initialized")
CVM_ABORT(DuplicateAttachment, "duplicate-attachment", "duplicate attachment")
CVM_ABORT(AttachmentIterationMutation, "attachment-iteration-mutation", "attachments were changed while a loop was reading them")

// Entry points.
CVM_ABORT(MissingEntryPoint, "missing-entry-point", "nothing to run")
CVM_ABORT(InvalidEntryPointArgument, "invalid-entry-point-argument", "invalid argument")
CVM_ABORT(InvalidEntryPointParameterCount, "invalid-entry-point-parameter-count", "wrong number of arguments")
CVM_ABORT(ArgumentNotImportable, "argument-not-importable", "argument is not importable")
CVM_ABORT(ScriptParameterTypeNotImportable, "script-parameter-type-not-importable", "parameter type is not importable")
CVM_ABORT(InvalidScriptReturnType, "invalid-script-return-type", "invalid script return type")
CVM_ABORT(ValueNotExportable, "value-not-exportable", "value is not exportable")
CVM_ABORT(InvalidTransactionAuthorizerCount, "invalid-transaction-authorizer-count", "authorizer count mismatch")
CVM_ABORT(InvalidTransactionCount, "invalid-transaction-count", "wrong number of transactions")

// Accounts.
CVM_ABORT(Overwrite, "overwrite", "failed to save object")
CVM_ABORT(Dereference, "dereference", "dereference failed")
CVM_ABORT(NothingStored, "dereference", "dereference failed: no value is stored")
CVM_ABORT(ReferencedValueChanged, "referenced-value-changed", "referenced value has been changed")
CVM_ABORT(StoredValueTypeMismatch, "stored-value-type-mismatch", "stored value type mismatch")
CVM_ABORT(NonStorableValue, "non-storable-value", "cannot store non-storable value")
CVM_ABORT(NonStorableStaticType, "non-storable-static-type", "cannot store non-storable type")
CVM_ABORT(StorageMutatedDuringIteration, "storage-mutated-during-iteration", "storage iteration continued after modifying storage")
CVM_ABORT(CapabilityControllersMutatedDuringIteration, "capability-controllers-mutated-during-iteration", "capability controller iteration continued after changes to controllers")
CVM_ABORT(InvalidCapabilityIssueType, "invalid-capability-issue-type", "invalid capability type")
CVM_ABORT(CapabilityAddressPublishing, "capability-address-publishing", "cannot publish capability")
CVM_ABORT(InvalidPublicKey, "invalid-public-key", "invalid public key")
CVM_ABORT(InvalidContractDeployment, "invalid-contract-deployment", "cannot deploy invalid contract")
CVM_ABORT(InvalidContractArgument, "invalid-contract-argument", "invalid contract argument")
CVM_ABORT(ContractRemoval, "contract-removal", "cannot remove contract")
CVM_ABORT(OperationNotSupported, "operation-not-supported", "not supported in this environment")
CVM_ABORT(TypeLoading, "type-loading", "failed to load type")

// Limits and the machine.
CVM_ABORT(CallStackLimitExceeded, "call-stack-limit-exceeded", "call stack limit exceeded")
CVM_ABORT(ComputationLimit, "computation-limit", "computation limit exceeded")
CVM_ABORT(MemoryLimit, "memory-limit", "memory limit exceeded")
CVM_ABORT(ValueTooDeep, "value-too-deep", "value is nested too deeply")
CVM_ABORT(Interrupted, "interrupted", "interrupted")
CVM_ABORT(Unsupported, "unsupported", "unsupported")
CVM_ABORT(InvalidBytecode, "invalid-bytecode", "invalid bytecode")
CVM_ABORT(Failure, "failure", "operation failed")
