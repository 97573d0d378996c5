// The whole spec of a method or bimethod, as relational formulas over its own parameters. A method is on the left.
#pragma once

#include <string>

#include "infer/terms/build.h"

namespace whyrel::infer {

struct Spec {
  std::string owner;  // "Unit.member".
  Range range;
  bool relational = false;
  BySide<typed::Signature> signatures;  // A method has none on the right.
  BySide<typed::Block> code;
  // With the invariants and couplings that are joined to it.
  std::vector<typed::Clause> preconditions;
  std::vector<typed::Clause> postconditions;
  BySide<Exprs> regions;  // Those of its effects.
  Exprs stated;           // The loop invariants of its methods.
  std::vector<std::int64_t> constants;

  std::vector<Side> sides() const {
    return relational ? std::vector{Side::Left, Side::Right} : std::vector{Side::Left};
  }
};

Exprs regions_of(const typed::Effects& effects);
Spec spec_of(const typed::Program& program, Member member);
std::string owner_of(const typed::Program& program, Member member);

// `frontend::mutual_equivalence`, in a form that can be printed for a bimodule of the two methods.
typed::Bimethod equivalence_of(const typed::Program& program, BySide<typed::MethodId> methods);
bool names_predicate(const Expr& formula);
bool have_one_signature(const typed::Method& one, const typed::Method& another);

}  // namespace whyrel::infer
