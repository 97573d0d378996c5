#include "frontend/theory/syntax/contract_reader.h"

#include <optional>
#include <utility>

#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory::syntax {
namespace {

Term name_term(const Name& name) { return {Term::Kind::Name, name.range, name}; }

Term let_in(Pattern pattern, Term value, Term body) {
  const Range range = body.range;
  return completed({.kind = Term::Kind::Match,
                    .range = range,
                    .operands = {std::move(value), std::move(body)},
                    .patterns = {std::move(pattern)}});
}

Term asserted_before(Term formula, Term rest) {
  const Range range = formula.range;
  Term assertion = completed({.kind = Term::Kind::Assert, .range = range, .operands = {std::move(formula)}});
  return completed({.kind = Term::Kind::Sequence, .range = range, .operands = {std::move(assertion), std::move(rest)}});
}

// What a `requires`, an `ensures` or a `returns` says.
Term clause_formula(const TermReader& read, Grammar::ClauseContext* clause, const Name& result) {
  if (clause->RETURNS() == nullptr) return read.sequence(clause->braced()->sequence());
  return read.match(name_term(result), clause->arms(), read.range(clause));
}

// Gives the pattern that names the parts of the result, if several have names.
std::optional<Pattern> read_result(const TermReader& read, Grammar::ResultTypeContext* node, Binder& result) {
  if (node->type() != nullptr) {
    result.type = read.type(node->type());
    return std::nullopt;
  }
  std::vector<Binder> parts;
  for (auto* part : node->namedResult()) parts.push_back({read.name(part->binderName()), read.type(part->type())});
  require_few(parts);
  if (parts.size() == 1) {
    result = parts.front();
    return std::nullopt;
  }
  Pattern names{Pattern::Kind::Tuple, read.range(node)};
  result = {{"'result", names.range}, TypeTerm{TypeTerm::Kind::Tuple, names.range}};
  for (const Binder& part : parts) {
    names.parts.push_back({Pattern::Kind::Binder, part.name.range, part.name});
    result.type->arguments.push_back(*part.type);
  }
  return names;
}

// Whether a clause after the term belongs to its last operand, as after `let … in`, `;`, `else` or `fun … ->`.
bool ends_open(const Term& term) {
  using Kind = Term::Kind;
  return (term.kind == Kind::Match || term.kind == Kind::Sequence || term.kind == Kind::If || term.kind == Kind::Fun) &&
         term.operands.back().range.end == term.range.end;
}

// The term, with assertions that its last part meets the clauses.
Term with_assertions(Term term, const std::vector<Term>& before, const std::vector<Term>& after) {
  if (ends_open(term)) {
    term.operands.back() = with_assertions(std::move(term.operands.back()), before, after);
    return completed(std::move(term));
  }
  if (!after.empty()) {
    const Name result{"result", term.range};
    Term rest = name_term(result);
    for (const Term& formula : after) rest = asserted_before(formula, std::move(rest));
    term = let_in({Pattern::Kind::Binder, result.range, result}, std::move(term), std::move(rest));
  }
  for (const Term& formula : before) term = asserted_before(formula, std::move(term));
  return term;
}

// Clauses after the body speak of the term that they follow, so a `requires` there is to be proved, not assumed.
void read_late_clauses(const TermReader& read, const std::vector<Grammar::LateClauseContext*>& nodes,
                       Definition& definition) {
  const Term* last = &*definition.body;
  while (ends_open(*last)) last = &last->operands.back();
  const bool of_whole = last == &*definition.body && definition.result.name.last == "result";
  std::vector<Term> before;
  std::vector<Term> after;
  for (auto* node : nodes) {
    auto* clause = node->clause();
    if (clause->VARIANT() != nullptr || last->kind == Term::Kind::Any) {
      reject_unsupported(read.range(clause), "`" + clause->getStart()->getText() + "` on a local term");
    }
    auto& formulas = clause->REQUIRES() != nullptr ? before : of_whole ? definition.postconditions : after;
    formulas.push_back(clause_formula(read, clause, {"result", read.range(clause)}));
  }
  definition.body = with_assertions(std::move(*definition.body), before, after);
}

}  // namespace

void read_contract(const TermReader& read, Grammar::DefinitionContext* node, Definition& definition) {
  Binder& result = definition.result;
  result.name = {"result", definition.name.range};
  std::optional<Pattern> parts;
  if (node->resultType() != nullptr) parts = read_result(read, node->resultType(), result);
  for (auto* clause : node->clause()) {
    if (clause->VARIANT() != nullptr) {
      for (Term& variant : read.terms(clause->terms())) definition.variants.push_back(std::move(variant));
      continue;
    }
    Term formula = clause_formula(read, clause, {result.name.last, read.range(clause)});
    if (parts && clause->ENSURES() != nullptr) formula = let_in(*parts, name_term(result.name), std::move(formula));
    (clause->REQUIRES() != nullptr ? definition.preconditions : definition.postconditions)
        .push_back(std::move(formula));
  }
  if (!node->lateClause().empty()) read_late_clauses(read, node->lateClause(), definition);
}

}  // namespace whyrel::frontend::theory::syntax
