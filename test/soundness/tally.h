// What became of the generated programs, in all and by the features that they use.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "test/soundness/judge.h"

namespace whyrel::test::soundness {

struct Counts {
  std::size_t generated = 0;
  std::size_t verified = 0;
  std::size_t exhausted = 0;  // Of those, the ones that ran on all small inputs.
  std::size_t refuted_by_run = 0;
  std::size_t refuted_otherwise = 0;
  std::size_t undecided = 0;
  std::size_t unsearched = 0;  // Not verified, and no counterexample was looked for.
  std::size_t idle = 0;        // With no goal, or verified but never run.

  void add(const Judgement& one, bool searched);
};

struct Tally {
  Tally();

  void add(const Judgement& one, std::string_view text, bool all_exists, bool searched);
  void print_line() const;
  void print_table() const;

  Counts all;
  std::map<std::string_view, Counts> by_feature;
  Judgement total;
};

}  // namespace whyrel::test::soundness
