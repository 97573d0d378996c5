// The Store's builders of quantifier-free terms, with their local simplifications.
#include <gmpxx.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <unordered_set>
#include <utility>

#include "smt/terms/store.h"

namespace whyrel::smt {
namespace {

// The value of a literal, unless it is so long that working with it would be slow.
std::optional<mpz_class> literal_value(const Store& store, Term term) {
  constexpr std::size_t kMostDigits = 5000;
  const Node& node = store[term];
  if (node.kind == Kind::Integer && node.digits.size() <= kMostDigits) return mpz_class(node.digits, 10);
  if (node.kind == Kind::Negate && store[node.arguments[0]].kind == Kind::Integer) {
    if (const auto value = literal_value(store, node.arguments[0])) return mpz_class(-*value);
  }
  return std::nullopt;
}

// Nothing for a division by zero. SMT-LIB's remainder is never negative.
std::optional<mpz_class> folded(Kind kind, const mpz_class& a, const mpz_class& b) {
  if (kind == Kind::Negate) return mpz_class(-a);
  if (kind == Kind::Add) return mpz_class(a + b);
  if (kind == Kind::Subtract) return mpz_class(a - b);
  if (kind == Kind::Multiply) return mpz_class(a * b);
  if (b == 0) return std::nullopt;
  mpz_class remainder;
  mpz_mod(remainder.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  return kind == Kind::Modulo ? remainder : mpz_class((a - remainder) / b);
}

bool is_constructed(const Store& store, const Node& node) {
  return node.kind == Kind::Apply && store[node.function].role == FunctionInfo::Role::Constructor;
}

}  // namespace

Term Store::integer(std::string_view digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    throw std::logic_error("malformed integer literal");
  }
  while (digits.size() > 1 && digits.front() == '0') digits.remove_prefix(1);
  return intern({.kind = Kind::Integer, .sort = kInt, .digits = std::string(digits)});
}

Term Store::integer(std::int64_t value) {
  const std::string text = std::to_string(value);
  if (value >= 0) return integer(text);
  return intern({.kind = Kind::Negate, .sort = kInt, .arguments = {integer(std::string_view(text).substr(1))}});
}

Term Store::apply(Function function, std::vector<Term> arguments) {
  const FunctionInfo& info = (*this)[function];
  if (arguments.size() != info.parameters.size()) throw std::logic_error("wrong number of arguments to " + info.name);
  for (std::size_t i = 0; i < arguments.size(); ++i) expect(arguments[i], info.parameters[i]);
  const bool inspects = info.role == FunctionInfo::Role::Selector || info.role == FunctionInfo::Role::Tester;
  if (inspects && is_constructed(*this, (*this)[arguments[0]])) {
    // is-C(D(..)) is decided, and C.i(C(.., x, ..)) is x.
    const Node& value = (*this)[arguments[0]];
    const auto made = std::ranges::find((*this)[value.sort].constructors, value.function, &Constructor::make);
    if (info.role == FunctionInfo::Role::Tester) return boolean(made->test == function);
    const auto selector = std::ranges::find(made->selectors, function);
    if (selector != made->selectors.end()) return value.arguments[selector - made->selectors.begin()];
  }
  return intern({.kind = Kind::Apply, .sort = info.result, .function = function, .arguments = std::move(arguments)});
}

Term Store::negation(Term term) {
  expect(term, kBool);
  if (term == kTrue || term == kFalse) return boolean(term == kFalse);
  if ((*this)[term].kind == Kind::Not) return (*this)[term].arguments[0];
  return intern({.kind = Kind::Not, .sort = kBool, .arguments = {term}});
}

// Flattens, drops the neutral element and repeats, and spots the absorbing element and complementary pairs.
Term Store::junction(Kind kind, const std::vector<Term>& terms) {
  const Term neutral = boolean(kind == Kind::And);
  const Term absorbing = boolean(kind != Kind::And);
  constexpr std::size_t kMostScanned = 16;
  std::vector<Term> kept;
  kept.reserve(terms.size());
  std::unordered_set<Term> later;  // Those of `kept` that a scan does not cover.
  const auto is_kept = [&](Term term) {
    const auto first = std::span(kept).first(std::min(kept.size(), kMostScanned));
    return std::ranges::find(first, term) != first.end() || (!later.empty() && later.contains(term));
  };
  const auto keep = [&](Term term) {
    if (term == neutral || is_kept(term)) return;
    if (kept.size() >= kMostScanned) later.insert(term);
    kept.push_back(term);
  };
  for (const Term term : terms) {
    expect(term, kBool);
    if ((*this)[term].kind == kind) {
      std::ranges::for_each((*this)[term].arguments, keep);
    } else {
      keep(term);
    }
  }
  const auto absorbs = [&](Term term) {
    return term == absorbing || ((*this)[term].kind == Kind::Not && is_kept((*this)[term].arguments[0]));
  };
  if (std::ranges::any_of(kept, absorbs)) return absorbing;
  if (kept.size() < 2) return kept.empty() ? neutral : kept.front();
  return intern({.kind = kind, .sort = kBool, .arguments = std::move(kept)});
}

Term Store::conjunction(const std::vector<Term>& terms) { return junction(Kind::And, terms); }

Term Store::disjunction(const std::vector<Term>& terms) { return junction(Kind::Or, terms); }

Term Store::implies(Term premise, Term conclusion) {
  expect(premise, kBool);
  expect(conclusion, kBool);
  if (premise == kTrue) return conclusion;
  if (premise == kFalse || conclusion == kTrue || premise == conclusion) return kTrue;
  if (conclusion == kFalse) return negation(premise);
  return intern({.kind = Kind::Implies, .sort = kBool, .arguments = {premise, conclusion}});
}

Term Store::equal(Term left, Term right) {
  expect(right, (*this)[left].sort);
  if (left == right) return kTrue;
  if (left == kTrue || left == kFalse) return left == kTrue ? right : negation(right);
  if (right == kTrue || right == kFalse) return right == kTrue ? left : negation(left);
  const Node& a = (*this)[left];
  const Node& b = (*this)[right];
  if (literal_value(*this, left) && literal_value(*this, right)) {
    return boolean(literal_value(*this, left) == literal_value(*this, right));
  }
  if (is_constructed(*this, a) && is_constructed(*this, b) && a.function != b.function) return kFalse;
  // Only closed sides are ordered: the order of others would depend on the names of their variables.
  if (a.free.empty() && b.free.empty() && right < left) std::swap(left, right);
  return intern({.kind = Kind::Equal, .sort = kBool, .arguments = {left, right}});
}

Term Store::ite(Term condition, Term then, Term otherwise) {
  expect(condition, kBool);
  expect(otherwise, (*this)[then].sort);
  if (condition == kTrue || then == otherwise) return then;
  if (condition == kFalse) return otherwise;
  if (then == kTrue) return disjunction({condition, otherwise});
  if (then == kFalse) return conjunction({negation(condition), otherwise});
  if (otherwise == kTrue) return implies(condition, then);
  if (otherwise == kFalse) return conjunction({condition, then});
  return intern({.kind = Kind::Ite, .sort = (*this)[then].sort, .arguments = {condition, then, otherwise}});
}

Term Store::arithmetic(Kind kind, std::vector<Term> arguments) {
  if (kind < Kind::Add || kind > Kind::LessEqual || arguments.size() != (kind == Kind::Negate ? 1U : 2U)) {
    throw std::logic_error("malformed arithmetic");
  }
  for (const Term argument : arguments) expect(argument, kInt);
  const auto a = literal_value(*this, arguments.front());
  const auto b = literal_value(*this, arguments.back());
  if (a && b) {
    if (kind == Kind::Less) return boolean(*a < *b);
    if (kind == Kind::LessEqual) return boolean(*a <= *b);
    if (const std::optional<mpz_class> value = folded(kind, *a, *b)) {
      const Term size = integer(mpz_class(abs(*value)).get_str());
      return *value >= 0 ? size : intern({.kind = Kind::Negate, .sort = kInt, .arguments = {size}});
    }
  }
  if ((kind == Kind::Add || kind == Kind::Subtract) && b == 0) return arguments[0];
  if (kind == Kind::Add && a == 0) return arguments[1];
  const bool compares = kind == Kind::Less || kind == Kind::LessEqual;
  if (compares && arguments[0] == arguments[1]) return boolean(kind == Kind::LessEqual);
  return intern({.kind = kind, .sort = compares ? kBool : kInt, .arguments = std::move(arguments)});
}

Term Store::rebuild(Term term, std::vector<Term> arguments) {
  const Node& node = (*this)[term];
  if (arguments == node.arguments) return term;
  switch (node.kind) {
    case Kind::Apply:
      return apply(node.function, std::move(arguments));
    case Kind::Not:
      return negation(arguments[0]);
    case Kind::And:
    case Kind::Or:
      return junction(node.kind, arguments);
    case Kind::Implies:
      return implies(arguments[0], arguments[1]);
    case Kind::Equal:
      return equal(arguments[0], arguments[1]);
    case Kind::Ite:
      return ite(arguments[0], arguments[1], arguments[2]);
    default:
      return arithmetic(node.kind, std::move(arguments));
  }
}

}  // namespace whyrel::smt
