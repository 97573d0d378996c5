// Searches for alignments, and ranks them by running them on samples.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "infer/align/weaver.h"
#include "infer/guess/site.h"

namespace whyrel::infer {

// Gives biprograms, without invariants, that no sample breaks. Those whose loops relate more variables come first.
class Planner {
 public:
  // It uses the bimethod's body in `program` as its workspace. `samples` may grow between calls.
  Planner(typed::Program& program, typed::BimethodId id, const Sides& sides, const std::vector<Sample>& samples,
          bool all_exists, std::function<bool()> go_on);

  std::optional<typed::Biblock> next();
  // The one in which each side runs by itself, unless it was given before or a sample breaks it.
  std::optional<typed::Biblock> in_turns();
  // The one that most samples pass, for when `next` gives none.
  const typed::Biblock& least_broken() const { return least_broken_; }

 private:
  struct Trial {
    typed::Biblock body;
    int failures = 0;                // How many samples it breaks, as far as they were counted.
    std::set<Range> blamed;          // The decisions that led to a failure.
    std::map<Range, int> penalties;  // By loop.
  };

  void try_next_tape();
  Trial examine(Weave weave);
  std::vector<Run> run_all(const typed::Biblock& body, std::vector<Point> points, Trial& trial);
  std::vector<Site> sites_of(const typed::Biblock& body, Point::Kind kind);
  void place_connects(Weave& weave, Trial& trial);
  void fit_loop(typed::Biwhile& form, const Site& site, const std::vector<Row>& rows, Trial& trial);
  bool breaks_plan(const Run& run, Trial& trial) const;

  typed::Program& program_;
  typed::BimethodId id_;
  const Sides& sides_;
  const std::vector<Sample>& samples_;
  bool all_exists_;
  std::function<bool()> go_on_;
  Spec spec_;
  Exprs goals_;
  Point exit_;

  std::multimap<int, Picks> open_{{0, {}}};  // By the best score that they could reach.
  std::set<Picks> seen_{{}};
  std::multimap<int, typed::Biblock> ready_;
  std::set<std::string> texts_;
  std::size_t tried_ = 0;
  typed::Biblock least_broken_;
  std::optional<int> fewest_failures_;
};

}  // namespace whyrel::infer
