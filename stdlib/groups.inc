// CVM_BUILTIN_GROUP(function): `BuiltinCatalog::Group function()` gives a constexpr array of rows.

// The core of the language.
CVM_BUILTIN_GROUP(coreBuiltins)
CVM_BUILTIN_GROUP(containerBuiltins)
CVM_BUILTIN_GROUP(typeBuiltins)
CVM_BUILTIN_GROUP(pathBuiltins)
CVM_BUILTIN_GROUP(rangeBuiltins)
CVM_BUILTIN_GROUP(rlpBuiltins)

// Numbers and text.

// Accounts and cryptography.
