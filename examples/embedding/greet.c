/* Compiles a script, supplies its import, runs it within a limit, and shows what comes back. */
#include <cvm.h>
#include <stdio.h>
#include <string.h>

static const char script[] =
    "import \"Greeter\"\n"
    "access(all) fun main(name: String): Int {\n"
    "    log(Greeter.greet(name))\n"
    "    return 60 / name.length\n"
    "}\n";

static const char greeter[] =
    "access(all) contract Greeter {\n"
    "    access(all) fun greet(_ name: String): String { return \"Hello, \\(name)!\" }\n"
    "}\n";

static void print_log(void* stream, const char* line) { fprintf(stream, "log: %s\n", line); }

static void supply_import(void* context, const char* location, cvm_import* request) {
  (void)context;
  if (strcmp(location, "Greeter") == 0) cvm_import_supply(request, greeter, strlen(greeter));
}

static void run(cvm_engine* engine, const cvm_program* program, const char* arguments) {
  cvm_report* report;
  cvm_status status = cvm_run(engine, program, arguments, NULL, 0, &report);
  const cvm_message* error = cvm_report_error(report);
  if (status == CVM_OK) printf("result: %s\n", cvm_report_result(report));
  if (error != NULL) printf("%s at %s:%u\n", error->code, error->file, (unsigned)error->line);
  cvm_report_free(report);
}

int main(void) {
  cvm_engine* engine;
  if (cvm_engine_new(NULL, 0, &engine, NULL) != CVM_OK) return 1;
  cvm_set_limit(engine, CVM_LIMIT_COMPUTATION, 10000);
  cvm_on_log(engine, print_log, stdout);
  cvm_on_import(engine, supply_import, NULL);

  cvm_program* program;
  cvm_report* report;
  cvm_status status = cvm_compile(engine, "greet.cdc", script, strlen(script), &program, &report);
  const char* problems = cvm_report_explain(report);
  if (problems != NULL) fputs(problems, stderr);
  cvm_report_free(report);

  if (status == CVM_OK) {
    run(engine, program, "[{\"type\": \"String\", \"value\": \"Ada\"}]");
    run(engine, program, "[{\"type\": \"String\", \"value\": \"\"}]");
  }
  cvm_program_free(program);
  cvm_engine_free(engine);
  return status;
}
