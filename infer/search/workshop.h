// The program as inference has annotated it so far, and the steps that its searches share.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "infer/infer.h"
#include "smt/workers/stopwatch.h"

namespace whyrel::infer {

// A site with the states that were seen there.
struct Evidence {
  Site site;
  std::vector<Row> rows;
};

class Workshop {
 public:
  Workshop(typed::Program program, const Options& options, const vcgen::Watcher& watcher)
      : program(std::move(program)), options(options), watcher(watcher) {}

  // Starts the clock for a request.
  void begin(std::string owner);
  double seconds() const { return clock_.seconds(); }
  // Also shows progress.
  bool go_on() const;
  void log(const std::string& message) const;

  // Up to `count` inputs for the member.
  std::vector<Sample> samples_for(const Spec& spec, std::size_t count) const;
  std::vector<Run> run(Member member, const Spec& spec, const std::vector<Sample>& samples,
                       const std::vector<Site>& sites) const;
  // The sites, with their states in `runs`. A method's also get those of its own inputs, if it is safe on them.
  std::vector<Evidence> evidence(const std::vector<Site>& sites, const std::vector<Run>& runs, Member runner) const;
  // The loops of the methods that the code calls, and their exits.
  std::vector<Site> callee_sites(const typed::Block& code) const;

  // With no breadth it guesses nothing.
  std::optional<Pruning> try_guesses(const std::vector<Evidence>& evidence, const std::set<std::string>& owners,
                                     std::optional<Breadth> breadth, std::size_t most_open = 0) const;
  void keep(const std::vector<Annotation>& kept);

  // The goals of `owner` that the whole portfolio does not prove in `candidate`. Nothing if it does not lower.
  std::optional<std::vector<Lack>> ask_portfolio(const typed::Program& candidate, const std::string& owner) const;
  // Inputs from the solvers' models of the goals of a bimethod of `candidate`.
  std::vector<Sample> ask_for_inputs(const typed::Program& candidate, const Spec& spec) const;

  typed::Program program;
  const Options& options;
  const vcgen::Watcher& watcher;
  std::vector<Annotation> annotations;  // Those in text that the user wrote.
  std::map<Range, Expr> variants;       // Of the loops of methods.
  std::set<typed::BimethodId> refuted;
  double deadline = 0;  // On the request's clock.

 private:
  std::string owner_;
  smt::Stopwatch clock_;
  mutable std::size_t shown_ = 0;  // The whole seconds on the progress line.
};

}  // namespace whyrel::infer
