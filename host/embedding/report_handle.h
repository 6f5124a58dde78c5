// A Report as C sees it.
#pragma once

#include "host/report.h"
#include "include/cvm.h"

struct cvm_report {
  /// Takes over a report and gives its status. For one that succeeded it does not throw, since a transaction
  /// that is committed must not seem to have failed.
  cvm_status fill(cvm::Report outcome);

  cvm::Report report;
  // These point into `report`.
  std::vector<cvm_message> diagnostics;
  std::optional<cvm_message> error;
  std::vector<cvm_frame> frames;
  // These are written when first asked for.
  std::optional<std::string> json;
  std::optional<std::string> explanation;
};
