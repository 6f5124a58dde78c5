#include "host/testing/properties/program_constants.h"

#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/diagnostics.h"
#include "compiler/syntax/parser.h"
#include "host/imports/paths.h"
#include "host/support/files.h"
#include "host/system/own_programs.h"

namespace cvm {
namespace {

bool isProjects(const Program& program) {
  const std::string& path = program.source->path();
  return !program.hasErrors && !isOwnProgramPath(path) && path != program.name;
}

/// The Cadence that a string of a test stands for: the file that it names, or else the string itself.
std::string codeBehind(const std::string& literal, std::string_view folder) try {
  if (!literal.ends_with(".cdc")) return literal;
  for (const std::string& path : {joinPath(folder, literal), literal}) {
    if (isRegularFile(path)) return readFile(path);
  }
  return {};
} catch (const FileError&) {
  return {};  // If a run needs the file, that will say so.
}

void addFromCode(Constants& constants, const std::string& code) {
  std::vector<Diagnostic> problems;
  const Source source = decodeSource("", code, problems);
  if (!problems.empty()) return;
  Arena arena;
  Diagnostics diagnostics(source);
  const ProgramNode syntax = parseProgram(source, arena, diagnostics, {});
  if (!diagnostics.hasErrors()) constants.addFrom(syntax);
}

}  // namespace

std::vector<Constants> constantsFor(TestBed& bed, const Program& file, const FunctionNode& test) {
  Constants ofTest;
  Constants ofFile;
  Constants ofProject;
  ofTest.addFrom(file.checked->syntax, test.body->range);

  std::vector<const Program*> programs = Ledger::of(bed.chainEngine()).programs().known();
  const std::vector<Program*> imported = dependenciesOf(file);
  programs.insert(programs.end(), imported.begin(), imported.end());
  programs.push_back(&file);
  for (const Program* program : programs) {
    if (isProjects(*program)) (program->isDeployed ? ofProject : ofFile).addFrom(program->checked->syntax);
  }
  const std::string folder = folderOf(file.source->path());
  for (const std::string& literal : ofFile.leads) addFromCode(ofProject, codeBehind(literal, folder));
  return {ofTest, ofFile, ofProject};
}

}  // namespace cvm
