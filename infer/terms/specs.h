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

Spec spec_of(const typed::Program& program, Member member);
std::string owner_of(const typed::Program& program, Member member);

// The spec that two methods of one signature behave alike: from states that meet the left one's precondition and agree
// on all that either may read or write, they end in agreement. It has no body, and the methods' effects.
typed::Bimethod equivalence_of(const typed::Program& program, BySide<typed::MethodId> methods);
bool have_one_signature(const typed::Method& one, const typed::Method& another);

}  // namespace whyrel::infer
