#include "tools/cli/status_line.h"

#include <unistd.h>

#include <cstdio>

#include "compiler/diagnostics/render.h"
#include "tools/cli/console.h"

namespace cvm {

StatusLine::StatusLine() : isShown_(isatty(STDERR_FILENO) != 0) {}

StatusLine::~StatusLine() { std::fwrite(eraser().data(), 1, eraser().size(), stderr); }

void StatusLine::show(std::string_view status) const {
  if (isShown_) showMessage(std::string(eraser()) + printable(status));
}

}  // namespace cvm
