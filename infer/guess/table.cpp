#include "infer/guess/table.h"

#include <algorithm>

namespace whyrel::infer {

std::vector<std::size_t> indices_of(const Rows& rows) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < kMostRows; ++i) {
    if (rows[i]) indices.push_back(i);
  }
  return indices;
}

bool Column::equals(const Column& that, const Rows& rows) const {
  const bool are_variables = kind == Kind::Variable && that.kind == Kind::Variable;
  const Rows both = defined & that.defined;
  if (!are_variables && !within(rows, both)) return false;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (rows[i] && both[i] && keys[i] != that.keys[i]) return false;
  }
  return true;
}

Table::Table(const typed::Program& program, const std::vector<Row>& rows) : rows_(rows), judge_(program) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    all_.set(i);
    firsts_[i] = rows[i].is_first;
  }
}

Column Table::column(const Term& term) {
  constexpr std::uint64_t kUnpaired = std::uint64_t{1} << 40U;
  Column column{term};
  column.keys.resize(rows_.size());
  column.numbers.resize(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Value value = judge_.value(term.expr, rows_[i].scope(term.side));
    column.defined[i] = value.known();
    if (const auto* integer = value.as<interpreter::Integer>()) {
      column.keys[i] = mpz_fdiv_ui(integer->get_mpz_t(), kPrime);
      column.numbers[i] = integer->get_d();
      continue;
    }
    // A right reference counts as its partner.
    column.keys[i] = digest(value, [&](Reference reference) -> std::uint64_t {
      if (term.side == Side::Left || reference == interpreter::kNull) return reference.index;
      const std::optional<Reference> partner = rows_[i].state().partner(Side::Right, reference);
      return partner ? partner->index : kUnpaired + reference.index;
    });
  }
  return column;
}

Rows Table::where(const Expr& formula) {
  Rows rows;
  for (std::size_t i = 0; i < rows_.size(); ++i) rows[i] = judge_.holds(formula, rows_[i].scope()) != Truth::False;
  return rows;
}

bool Table::holds(Atom& atom, const Rows& rows) {
  constexpr std::size_t kRowsForAQuantifier = 48;
  if ((atom.fails & rows).any()) return false;
  const bool is_slow = contains(atom.formula, [](const Expr& part) {
    return as<typed::Quantifier>(part) != nullptr || as<typed::PredicateUse>(part) != nullptr;
  });
  if (is_slow && (atom.evaluated & rows).count() >= kRowsForAQuantifier) return true;
  const std::vector<std::size_t> open = indices_of(rows & ~atom.evaluated);
  const std::size_t count = is_slow ? std::min(open.size(), kRowsForAQuantifier) : open.size();
  // The later rows are deeper in their runs, and the likelier to break a formula.
  for (std::size_t i = count; i-- > 0;) {
    const std::size_t row = open[i * open.size() / count];
    const Truth truth = judge_.holds(atom.formula, rows_[row].scope());
    atom.evaluated.set(row);
    atom.fails[row] = truth == Truth::False || (truth == Truth::Unknown && !atom.is_trusted);
    if (atom.fails[row]) return false;
  }
  return true;
}

}  // namespace whyrel::infer
