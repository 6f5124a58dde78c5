// The scope that the inputs of an interactive session share, and what completion asks about it.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Lends the session's tables of names to an interactive unit for as long as this lives, so that the time
/// to check an input does not grow with the number before it. Other units are left alone.
class SessionLoan {
 public:
  explicit SessionLoan(Unit& unit);
  ~SessionLoan();
  SessionLoan(const SessionLoan&) = delete;
  SessionLoan& operator=(const SessionLoan&) = delete;

 private:
  void exchangeTables();

  Unit& unit_;
};

void considerSessionNames(const Universe& universe, NameCandidates& names);
void considerMembersOf(Universe& universe, const Expr& receiver, bool isChained, NameCandidates& names);

}  // namespace cvm::checking
