// CVM_BUILTIN_GROUP(function): `BuiltinCatalog::Group function()` gives a constexpr array of rows.

// The core of the language.
CVM_BUILTIN_GROUP(coreBuiltins)
CVM_BUILTIN_GROUP(containerBuiltins)
CVM_BUILTIN_GROUP(typeBuiltins)
CVM_BUILTIN_GROUP(pathBuiltins)
CVM_BUILTIN_GROUP(rangeBuiltins)
CVM_BUILTIN_GROUP(rlpBuiltins)

// Numbers and text.
CVM_BUILTIN_GROUP(numberBuiltins)
CVM_BUILTIN_GROUP(numberBoundBuiltins)
CVM_BUILTIN_GROUP(stringBuiltins)
CVM_BUILTIN_GROUP(stringBuilderBuiltins)

// Accounts and cryptography.
CVM_BUILTIN_GROUP(accountBuiltins)
CVM_BUILTIN_GROUP(storageBuiltins)
CVM_BUILTIN_GROUP(capabilityBuiltins)
CVM_BUILTIN_GROUP(controllerBuiltins)
CVM_BUILTIN_GROUP(inboxBuiltins)
CVM_BUILTIN_GROUP(keyBuiltins)
CVM_BUILTIN_GROUP(contractBuiltins)
CVM_BUILTIN_GROUP(chainBuiltins)
CVM_BUILTIN_GROUP(cryptoBuiltins)

// The `EVM` contract.
CVM_BUILTIN_GROUP(evmBuiltins)

// The `Test` contract.
CVM_BUILTIN_GROUP(assertionBuiltins)
CVM_BUILTIN_GROUP(testChainBuiltins)
