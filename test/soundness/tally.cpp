#include "test/soundness/tally.h"

#include <fmt/core.h>
#include <sys/times.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <vector>

namespace whyrel::test::soundness {
namespace {

using Words = std::vector<std::string_view>;

// A program has the feature if one of its lines starts with one of `starts` and holds one of `words`.
struct Feature {
  std::string_view name;
  Words starts;
  Words words{""};
  bool needs_all_exists = false;
};

const std::vector<Feature>& features() {
  static const Words guards{"if ", "If", "i := 0; while", "j := 0; while", "|_ i := 0 _|; W", "|_ j := 0 _|; W"};
  static const std::vector<Feature> all{
      {"inductive predicate",
       {"requires", "ensures", "invariant", "assert", "Assert", "lemma"},
       {"reach(", "chain(", "good(", "steps("}},
      {"theory function", {""}, {"sum(", "total(", "part(", "near(", "pick("}},
      {"lemma", {"lemma"}},
      {"variant of unary code", {"variant { a", "variant { b", "variant { 2", "variant { 3", "variant { v"}},
      {"variant of a biprogram", {"variant { ["}},
      {"call in a guard", guards, {"step("}},
      {"image in a guard", guards, {"`any"}},
      {"bimethod of two methods", {"meth step"}, {"|"}},
      {"exists: HavocR", {"HavocR"}, {""}, true},
      {"exists: loop of the right side", {"|_"}, {"WhileR", "|> do", "<] do"}, true},
      {"exists: assume", {"assume"}, {""}, true},
      {"exists: call", {""}, {"step("}, true},
  };
  return all;
}

bool has(std::string_view text, const Feature& feature) {
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    const std::string_view line = text.substr(0, end).substr(text.find_first_not_of(' '));
    const auto starts = [&](std::string_view start) { return line.starts_with(start); };
    const auto holds = [&](std::string_view word) { return line.find(word) != std::string_view::npos; };
    if (std::ranges::any_of(feature.starts, starts) && std::ranges::any_of(feature.words, holds)) return true;
  }
  return false;
}

// Of this process and of its workers.
double processor_seconds() {
  tms used{};
  times(&used);
  return static_cast<double>(used.tms_utime + used.tms_stime + used.tms_cutime + used.tms_cstime) /
         static_cast<double>(sysconf(_SC_CLK_TCK));
}

}  // namespace

void Counts::add(const Judgement& one, bool searched) {
  ++generated;
  if (!one.verified() && !searched) {
    ++unsearched;
  } else if (!one.verified()) {
    ++(one.replays != 0 ? refuted_by_run : one.refuted != 0 ? refuted_otherwise : undecided);
  } else if (one.goals == 0 || one.runs == 0) {
    ++idle;
  } else {
    ++verified;
    exhausted += one.exhaustive ? 1 : 0;
  }
}

Tally::Tally() {
  for (const Feature& feature : features()) by_feature[feature.name];
}

void Tally::add(const Judgement& one, std::string_view text, bool all_exists, bool searched) {
  all.add(one, searched);
  for (const Feature& feature : features()) {
    if ((all_exists || !feature.needs_all_exists) && has(text, feature)) by_feature[feature.name].add(one, searched);
  }
  total.goals += one.goals;
  total.proved += one.proved;
  total.runs += one.runs;
  total.replays += one.replays;
  total.matches += one.matches;
}

void Tally::print_line() const {
  fmt::print("{} programs in {:.0f} s of processor time: {} verified, {} not verified, {} with no goal or no run\n",
             all.generated, processor_seconds(), all.verified, all.generated - all.verified - all.idle, all.idle);
  std::fflush(stdout);
}

void Tally::print_table() const {
  static constexpr const char* kRow = "{:<32}{:>10}{:>10}{:>10}{:>12}{:>11}{:>14}\n";
  const auto row = [](std::string_view name, const Counts& counts) {
    fmt::print(kRow, name, counts.generated, counts.verified, counts.refuted_by_run, counts.refuted_otherwise,
               counts.undecided, counts.unsearched);
  };
  fmt::print(kRow, "", "programs", "verified", "real run", "no real run", "undecided", "not searched");
  row("all", all);
  for (const auto& [name, counts] : by_feature) row(name, counts);
  fmt::print(
      "{} of {} goals proved, {} runs, {} left runs matched, {} counterexamples replayed\n"
      "{} of the verified programs ran on all small inputs, the rest on a sample\n",
      total.proved, total.goals, total.runs, total.matches, total.replays, all.exhausted);
  std::fflush(stdout);
}

}  // namespace whyrel::test::soundness
