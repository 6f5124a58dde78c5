// A chain may only go forward, since a jump that closes a loop is charged and a table's jumps are not.
#include "vm/loader/jump_table.h"

#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/loader/variants.h"

namespace cvm {
namespace {

using op::Subject;

/// An indexed jump is harder to predict than a few tests.
constexpr size_t kFewestCases = 4;
constexpr int64_t kMostEntriesForEachCase = 8;
constexpr int64_t kLetterCount = 128;

std::optional<Subject> subjectOf(const Type* type) {
  if (type->isComposite(CompositeKind::Enum)) return Subject::RawValue;
  if (type->is(TypeKind::Character)) return Subject::Letter;
  return isIntegerNumber(type->kind) ? std::optional(Subject::Word) : std::nullopt;
}

bool hasTaggedNumbers(const Type* type) {
  const bool isEnum = type->isComposite(CompositeKind::Enum);
  return (isEnum ? type->nominal->layout->fields.front().type : type)->form == Form::Tagged;
}

/// The number of a constant as a case, unless it is too large to be one.
std::optional<int64_t> numberOf(const Type* type, Word constant) {
  const Subject subject = *subjectOf(type);
  const Word word = subject == Subject::RawValue ? op::caseIndex<Subject::RawValue, false>(constant, 0)
                    : subject == Subject::Letter ? op::caseIndex<Subject::Letter, false>(constant, 0)
                                                 : constant;
  if (hasTaggedNumbers(type) && !isSmall(word)) return std::nullopt;
  const int64_t number = hasTaggedNumbers(type) ? smallValue(word) : static_cast<int64_t>(word);
  return number == static_cast<int32_t>(number) ? std::optional(number) : std::nullopt;
}

Action switchOn(const Type* type) {
  return withConstant<Subject::Word, Subject::RawValue, Subject::Letter>(
      *subjectOf(type), [&](auto kSubject) {
        return withFlag(hasTaggedNumbers(type),
                        [&](auto kIsTagged) { return actionOf<op::Switch<kSubject, kIsTagged>>(); });
      });
}

}  // namespace

std::optional<JumpTableFinder::Link> JumpTableFinder::linkAt(uint32_t block) const {
  const FlowGraph::Block& current = plan_.graph.blocks[block];
  const Instruction& test = plan_.function.code[current.end - 1];
  const bool jumpsIfEqual = test.opcode == Opcode::JumpIfEqual;
  if ((!jumpsIfEqual && test.opcode != Opcode::JumpIfNotEqual) || current.taken <= block) return std::nullopt;
  const auto [subject, constant] = std::pair(test.operands[0], test.operands[1]);
  const Type* type = plan_.types[subject];
  if (type != plan_.types[constant] || !subjectOf(type)) return std::nullopt;
  const std::optional<Word> word = plan_.constantIn(constant);
  const std::optional<int64_t> number = word ? numberOf(type, *word) : std::nullopt;
  if (!number) return std::nullopt;
  return Link{subject, constant, *number, jumpsIfEqual ? current.taken : current.next,
              jumpsIfEqual ? current.next : current.taken};
}

/// Whether skipping the block skips only the test, and the load of a constant that nothing else reads.
bool JumpTableFinder::hasNothingBut(uint32_t block, const Link& link) const {
  const FlowGraph::Block& current = plan_.graph.blocks[block];
  const FlowGraph::Use& use = plan_.graph.uses[link.constant];
  const uint32_t size = current.end - current.begin;
  return size == 1 || (size == 2 && use.lastWrite == current.begin && use.reads == 1);
}

std::vector<JumpTableFinder::Link> JumpTableFinder::chainFrom(uint32_t block) {
  std::vector<Link> chain;
  while (!isInChain_[block]) {
    const std::optional<Link> link = linkAt(block);
    if (!link || (!chain.empty() && (link->subject != chain.front().subject || !hasNothingBut(block, *link))))
      break;
    isInChain_[block] = true;
    chain.push_back(*link);
    block = link->ifNot;
  }
  return chain;
}

std::optional<JumpTable> JumpTableFinder::startingAt(uint32_t block) {
  const std::vector<Link> chain = chainFrom(block);
  if (chain.size() < kFewestCases) return std::nullopt;
  const auto [lowest, highest] = std::ranges::minmax(chain, {}, &Link::number);
  const int64_t size = highest.number - lowest.number + 1;
  const Type* type = plan_.types[lowest.subject];
  const int64_t largest = kMostEntriesForEachCase * static_cast<int64_t>(chain.size());
  if (size > std::max(largest, type->is(TypeKind::Character) ? kLetterCount : 0)) return std::nullopt;

  JumpTable table{
      .action = switchOn(type),
      .subject = lowest.subject,
      .first = hasTaggedNumbers(type) ? makeSmall(lowest.number) : static_cast<Word>(lowest.number),
      .cases = std::vector(static_cast<size_t>(size), kNoIndex),
      .otherwise = chain.back().ifNot};
  for (const Link& link : chain) {
    uint32_t& successor = table.cases[static_cast<size_t>(link.number - lowest.number)];
    if (successor == kNoIndex) successor = link.ifEqual;  // Of two equal cases, the first wins.
  }
  return table;
}

}  // namespace cvm
