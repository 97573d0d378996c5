// What is measured of a case, and its form on disk.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace whyrel::driver::bench {

// Resource counts by the attempt that used them: "solver/configuration", and "/N" for a goal's N-th fallback.
using Costs = std::map<std::string, std::uint64_t>;

struct GoalRecord {
  std::string id;
  std::string status;
  std::string winner;  // The attempt that proved or refuted the goal, or empty.
  double seconds = 0;
  Costs costs;

  bool proved() const { return status == "proved"; }
  std::uint64_t winning_cost() const { return costs.contains(winner) ? costs.at(winner) : 0; }
};

// A goal that is proved under some seeds and not under others.
struct BrittleGoal {
  std::string id;
  std::vector<unsigned> failing_seeds;
};

struct CaseRecord {
  std::string name;
  std::string verdict;  // As in the JSON report, or "error" for an internal error or a crash.
  std::string message;  // The first error, if any.
  double seconds = 0;
  std::size_t parent_kb = 0;
  std::size_t worker_kb = 0;
  std::size_t simplified = 0;     // Goals that needed no solver.
  std::vector<GoalRecord> goals;  // The others.
  unsigned seeds = 0;             // How many other seeds were tried.
  std::vector<BrittleGoal> brittle;

  std::size_t goal_count() const { return simplified + goals.size(); }
  std::size_t proved_count() const;
  std::size_t wins(std::string_view solver) const;
  // Of the attempts that `solver` won.
  std::uint64_t resources(std::string_view solver) const;
};

// What a comparison with a baseline found in one case.
struct Finding {
  std::string name;
  bool regression = false;  // Otherwise only a remark.
  std::string text;
};

struct Suite {
  std::string tool;  // The versions that were measured.
  std::vector<CaseRecord> cases;

  const CaseRecord* find(std::string_view name) const;
};

// The solver's name in a key of Costs.
inline std::string_view solver_of(std::string_view attempt) { return attempt.substr(0, attempt.find('/')); }

// One line for each goal, so that a change to a baseline reads well as a diff.
std::string to_json(const Suite& suite, const std::vector<Finding>& findings = {});

// What a file of results holds for a name that was written without a conversion to UTF-8.
std::string with_replacement_characters(const std::string& raw_name);

// Throws UsageError, naming `origin`.
Suite suite_from_json(const std::string& text, const std::string& origin);

}  // namespace whyrel::driver::bench
