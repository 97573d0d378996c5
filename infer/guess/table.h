// The values of terms and formulas in the states that were seen at a site.
#pragma once

#include <bitset>
#include <cstdint>
#include <vector>

#include "infer/guess/vocabulary.h"

namespace whyrel::infer {

inline constexpr std::size_t kMostRows = 384;
using Rows = std::bitset<kMostRows>;
inline bool within(const Rows& some, const Rows& all) { return (some & ~all).none(); }
std::vector<std::size_t> indices_of(const Rows& rows);

struct Column : Term {
  Rows defined;
  // Equal for values that agree. An integer's is its residue modulo kPrime.
  std::vector<std::uint64_t> keys;
  std::vector<double> numbers;  // Of an integer.

  bool is_integer() const { return expr->type == Type::integer(); }
  // A variable always has a value, so where the interpreter does not know it, it may be equal to anything.
  bool equals(const Column& that, const Rows& rows) const;
};

inline constexpr std::uint64_t kPrime = (std::uint64_t{1} << 31U) - 1;

// A formula, with what is known so far of its value in each row.
struct Atom {
  Expr formula;
  int cost = 0;
  bool is_trusted = false;  // A row in which it cannot be evaluated does not count against it.
  Rows evaluated;
  Rows fails;
};

class Table {
 public:
  Table(const typed::Program& program, const std::vector<Row>& rows);

  const Rows& all() const { return all_; }
  const Rows& firsts() const { return firsts_; }
  Column column(const Term& term);
  // Where it is not false.
  Rows where(const Expr& formula);
  // A formula with a quantifier is tried in only some of the rows.
  bool holds(Atom& atom, const Rows& rows);

 private:
  const std::vector<Row>& rows_;
  Judge judge_;
  Rows all_;
  Rows firsts_;
};

}  // namespace whyrel::infer
