#include "vcgen/encoding/evaluation.h"

#include "vcgen/encoding/functions.h"

namespace whyrel::vcgen {

std::optional<Term> Evaluation::value(Term term) {
  constexpr std::size_t kMostTerms = 100'000;
  constexpr std::size_t kDeepest = 20'000;
  if (const auto known = values_.find(term); known != values_.end()) return known->second;
  const smt::Node& node = store_[term];
  if (!node.free.empty() || node.height != 0 || values_.size() >= kMostTerms || depth_ >= kDeepest) return std::nullopt;
  ++depth_;
  const std::optional<Term> found = work_out(term);
  --depth_;
  return values_[term] = found;
}

// The store's builders do the arithmetic. Only the operands that decide the result are looked at.
std::optional<Term> Evaluation::work_out(Term term) {
  using smt::Kind;
  const smt::Node& node = store_[term];
  if (const Term meaning = background_.meaning(term); meaning != term) return value(meaning);
  Terms operands;
  for (const Term argument : node.arguments) {
    const std::optional<Term> operand = value(argument);
    if (!operand) return std::nullopt;
    const bool holds = *operand == smt::Store::kTrue;
    if (node.kind == Kind::Ite) return value(node.arguments[holds ? 1 : 2]);
    if (node.kind == Kind::Implies) return holds ? value(node.arguments[1]) : smt::Store::kTrue;
    if ((node.kind == Kind::And && !holds) || (node.kind == Kind::Or && holds)) return operand;
    operands.push_back(*operand);
  }
  // Two values are equal only if they are the same term.
  if (node.kind == Kind::Equal) return smt::Store::boolean(operands[0] == operands[1]);
  const Term built = store_.rebuild(term, operands);
  const smt::Node& result = store_[built];
  if (result.kind != Kind::Apply) {
    const bool is_literal =
        result.arguments.empty() || (result.kind == Kind::Negate && store_[result.arguments[0]].kind == Kind::Integer);
    return is_literal ? std::optional(built) : std::nullopt;
  }
  if (store_[result.function].role == smt::FunctionInfo::Role::Constructor) return built;
  const std::optional<Term> domain = functions_.domain(built);
  if (!domain || value(*domain) != smt::Store::kTrue) return std::nullopt;
  return value(functions_.unfolded(built));
}

}  // namespace whyrel::vcgen
