// CVM_BUILTIN_GROUP(function): `BuiltinCatalog::Group function()` gives a constexpr array of rows.

// The core of the language.
CVM_BUILTIN_GROUP(coreBuiltins)

// Numbers and text.

// Accounts and cryptography.
