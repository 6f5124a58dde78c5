/* libcvm: compiles and runs Cadence programs inside another program. See docs/embedding.md or cvm(3).
 *
 * Ownership. An engine, a program and a report each belong to the caller, who frees them in any order. The
 * library copies what it is given. What it returns through a `const` pointer lives as long as the handle that
 * it came from.
 *
 * Errors. No exception leaves the library. A last parameter `report` may be NULL. If it is not, it receives a
 * report whatever the status, except that it receives NULL with CVM_NO_MEMORY.
 *
 * Threads. Engines share nothing. An engine serves one call at a time, from any thread; a call that finds it
 * busy, as it is during its callbacks, gives CVM_MISUSE.
 *
 * Compatibility. Later releases may add functions, constants and statuses, and members at the ends of the
 * two structures, which only the library allocates. They change nothing that is here.
 */
#ifndef CVM_H
#define CVM_H

/* NOLINTBEGIN(modernize-use-using) */

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define CVM_API __attribute__((visibility("default")))
#else
#define CVM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cvm_engine cvm_engine;   /* A ledger, with the settings under which programs run on it. */
typedef struct cvm_program cvm_program; /* A script or transaction, compiled. It never changes. */
typedef struct cvm_report cvm_report;   /* What came of one call. */
typedef struct cvm_import cvm_import;   /* A request for the source of an import. */

typedef int cvm_status;
enum {
  CVM_OK = 0,
  CVM_REJECTED = 1,      /* The source has errors: see the report's diagnostics. */
  CVM_ABORTED = 2,       /* The run failed, and left the ledger as it was: see the report's error. */
  CVM_FILE_ERROR = 3,    /* A file or the ledger cannot be read or written, or bytecode is damaged. */
  CVM_NO_MEMORY = 4,     /* The system has no more. The call did nothing, and the engine is still usable. */
  CVM_MISUSE = 5,        /* A null or foreign handle, an unknown constant, or a busy engine. */
  CVM_INTERNAL_ERROR = 6 /* A callback threw a C++ exception, or the library has a fault. */
};

/* The release of the library, as in "0.1.0". */
CVM_API const char* cvm_version(void);

/* Engines */

enum {
  CVM_RELAXED_ACCESS = 1 << 0,  /* Access modifiers may be left out. */
  CVM_NO_OPTIMIZATION = 1 << 1, /* The results are the same. */
  /* Imports may name any path, and are also sought beside the importer and through flow.json, as by cdcc.
   * Without this, a program can import no files but those in the import folders. */
  CVM_NEARBY_IMPORTS = 1 << 2,
  /* Hot functions become machine code, for which the library maps executable memory. The results are the
     same. */
  CVM_MACHINE_CODE = 1 << 3
};

/* `state_path` names the ledger's file, which is created on first use; NULL gives an empty ledger in memory.
 * `flags` is 0, or some of the above joined with `|`. `*engine` is NULL unless the status is CVM_OK. */
CVM_API cvm_status cvm_engine_new(const char* state_path, unsigned flags, cvm_engine** engine,
                                  cvm_report** report);
/* Accepts NULL. Refuses a busy engine. */
CVM_API cvm_status cvm_engine_free(cvm_engine* engine);

enum {
  CVM_LIMIT_COMPUTATION = 1, /* Units for each run. By default there is no limit. */
  CVM_LIMIT_MEMORY = 2,      /* Bytes of values, and of the logs and events in a report. By default 4 GiB. */
  CVM_LIMIT_DEPTH = 3        /* Nested calls. By default 2,000. */
};
#define CVM_UNLIMITED UINT64_MAX

/* Holds for all later runs. It is cheap enough to call before each. */
CVM_API cvm_status cvm_set_limit(cvm_engine* engine, int limit, uint64_t value);
/* Makes `revertibleRandom` repeatable. */
CVM_API cvm_status cvm_set_seed(cvm_engine* engine, uint64_t seed);
/* Adds to the folders that are searched, in order, for an imported NAME.cdc. */
CVM_API cvm_status cvm_add_import_folder(cvm_engine* engine, const char* folder);

/* Makes the engine's current run abort soon, with the code "interrupted"; does nothing to an idle engine. It
 * may be called from any thread, a callback or a signal handler, for as long as the engine is not freed. */
CVM_API void cvm_interrupt(cvm_engine* engine);

/* Callbacks. They run on the thread and stack of the call that causes them, and must return to it. Their
 * arguments are valid until they do. A NULL callback removes the current one. */

/* Takes each line as it is logged, without a line end. Reports then keep none. */
typedef void (*cvm_log_callback)(void* context, const char* line);
CVM_API cvm_status cvm_on_log(cvm_engine* engine, cvm_log_callback callback, void* context);

/* Is asked for each import by name or path that is not a deployed contract. `location` is as written:
 * "Token" for `import "Token"`. Unless it calls `cvm_import_supply`, the search goes on to the files. */
typedef void (*cvm_import_callback)(void* context, const char* location, cvm_import* request);
CVM_API cvm_status cvm_on_import(cvm_engine* engine, cvm_import_callback callback, void* context);
CVM_API cvm_status cvm_import_supply(cvm_import* request, const char* source, size_t size);

/* Programs. `name` stands for a file name: messages show it, and a type `T` in "dir/main.cdc" has the
 * identifier "S.main.T". `*program` is NULL unless the status is CVM_OK. */

/* From source text. The report may hold warnings. */
CVM_API cvm_status cvm_compile(cvm_engine* engine, const char* name, const char* source, size_t size,
                               cvm_program** program, cvm_report** report);
/* From the content of a .cbc file. */
CVM_API cvm_status cvm_load(cvm_engine* engine, const char* name, const void* bytecode, size_t size,
                            cvm_program** program, cvm_report** report);
/* From a .cdc or .cbc file. */
CVM_API cvm_status cvm_open(cvm_engine* engine, const char* path, cvm_program** program, cvm_report** report);

/* The content of a .cbc file, and its size in `*size`. NULL if either argument is. */
CVM_API const void* cvm_program_bytecode(const cvm_program* program, size_t* size);
/* Replaces the file at `path` with that content, atomically. */
CVM_API cvm_status cvm_program_save(const cvm_program* program, const char* path, cvm_report** report);
/* Accepts NULL. It does not involve the engine, which may be busy or freed. */
CVM_API void cvm_program_free(cvm_program* program);

/* Runs. `arguments` is a JSON array of JSON-Cadence values, or NULL for none. */

/* Runs a script's `main`, or a transaction with the given addresses as its authorizers, on fresh globals. The
 * program must come from this engine. A transaction's changes are kept only if the status is CVM_OK. */
CVM_API cvm_status cvm_run(cvm_engine* engine, const cvm_program* program, const char* arguments,
                           const uint64_t* signers, size_t signer_count, cvm_report** report);
/* Adds the contract in `source` to an account, or updates the one of that name. The arguments are those of
 * its initialiser, which an update does not run. What it imports must be deployed already. */
CVM_API cvm_status cvm_deploy(cvm_engine* engine, uint64_t address, const char* name, const char* source,
                              size_t size, const char* arguments, cvm_report** report);

/* Reports. Each function accepts NULL as an empty report. Those with an index give NULL past the last item.
 */

enum { CVM_SEVERITY_ERROR = 0, CVM_SEVERITY_WARNING = 1 };

typedef struct cvm_message {
  int severity;
  const char* code; /* Stable, as in "resource-loss" or "overflow". */
  const char* text;
  const char* file; /* "" if the message is about no file. */
  uint32_t line;    /* From 1; 0 if it is about no line. */
  uint32_t column;  /* From 1, in code points. */
} cvm_message;

typedef struct cvm_frame {
  const char* function;
  const char* file;
  uint32_t line;
  uint32_t column;
} cvm_frame;

/* A script's result in JSON-Cadence, or NULL. */
CVM_API const char* cvm_report_result(const cvm_report* report);
/* Lines as `log` prints them. They are kept after an abort. */
CVM_API const char* cvm_report_log(const cvm_report* report, size_t index);
/* Events in JSON-Cadence. There are none after an abort. */
CVM_API const char* cvm_report_event(const cvm_report* report, size_t index);
/* The errors and warnings of the parser and the checker. */
CVM_API const cvm_message* cvm_report_diagnostic(const cvm_report* report, size_t index);
/* The abort, or the cause of a file error, misuse or internal error. NULL with CVM_OK and CVM_REJECTED. */
CVM_API const cvm_message* cvm_report_error(const cvm_report* report);
/* The stack at the abort, innermost first. */
CVM_API const cvm_frame* cvm_report_frame(const cvm_report* report, size_t index);
CVM_API uint64_t cvm_report_computation(const cvm_report* report);

/* These two write their text when first asked, and give NULL if there is no memory for it. */

/* All of the above, as `cvm run --json` prints it. */
CVM_API const char* cvm_report_json(cvm_report* report);
/* The diagnostics and the error as a person would read them, with source lines and a stack trace. */
CVM_API const char* cvm_report_explain(cvm_report* report);

/* Accepts NULL. */
CVM_API void cvm_report_free(cvm_report* report);

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-use-using) */

#endif
