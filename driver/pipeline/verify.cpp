#include "driver/pipeline/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <iterator>
#include <new>
#include <set>
#include <utility>

#include "driver/pipeline/advice.h"
#include "driver/pipeline/annotated.h"
#include "driver/pipeline/emit.h"
#include "driver/pipeline/found_proofs.h"
#include "driver/pipeline/sampling.h"
#include "driver/pipeline/selection.h"
#include "driver/system/files.h"
#include "explain/counterexample.h"
#include "explain/search.h"
#include "smt/workers/stack.h"
#include "smt/workers/stopwatch.h"
#include "vcgen/proving/prover.h"

namespace whyrel::driver {
namespace {

GoalResult result_of(const NamedGoal& named) {
  const vcgen::Goal& goal = *named.goal;
  if (goal.obligation.kind == ir::GoalKind::Inference) {
    return {named.id, named.proof->procedure->owner, goal.obligation, goal.obligation.range, {smt::Status::Unknown}};
  }
  return {.id = named.id,
          .owner = named.proof->procedure->owner,
          .obligation = goal.obligation,
          .conjunct = goal.conjunct.known() ? goal.conjunct : goal.obligation.range,
          .outcome = goal.task ? named.proof->outcomes.at(*goal.task) : smt::Outcome{smt::Status::Proved},
          .simplified = !goal.task};
}

// An advisory query, or one that --only hides, shows a faulty solver as well as any other.
void report_disagreements(const std::vector<vcgen::Proof>& proofs, Result& result) {
  for (const vcgen::Proof& proof : proofs) {
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      if (goal.task && proof.outcomes.at(*goal.task).disagreement) {
        result.fail_internally(goal.obligation.range, "one query was answered both `sat` and `unsat`");
      }
    }
  }
}

void refute(GoalResult& goal, std::shared_ptr<const explain::Counterexample> counterexample) {
  if (goal.proved()) {
    goal.why = "it follows only from a lemma or an earlier claim that is not proved";
    goal.overturned = true;
    goal.outcome.solver.reset();
    goal.outcome.cached = goal.simplified = false;
  }
  goal.outcome.status = smt::Status::Refuted;
  goal.cut_short = false;
  std::ranges::copy(counterexample->story.notes, std::back_inserter(goal.obligation.related));
  goal.counterexample = std::move(counterexample);
}

// goals[i] gives the proof behind result.goals[i].
void add_counterexamples(const std::vector<NamedGoal>& goals, const ir::Logic& logic, explain::Refuter& refuter,
                         Result& result) {
  const auto has_failed = [&](std::size_t i) {
    const smt::Status status = result.goals[i].outcome.status;
    if (result.goals[i].obligation.kind == ir::GoalKind::Inference) return false;
    return status == smt::Status::Refuted || status == smt::Status::Unknown || status == smt::Status::Timeout;
  };
  std::vector<explain::OpenGoal> failed;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (has_failed(i) && !result.goals[i].cut_short) failed.push_back({goals[i].proof, goals[i].goal});
  }
  refuter.search(failed);
  std::set<const vcgen::Proof*> unsure;
  std::set<std::string> false_lemmas;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (!has_failed(i)) continue;
    unsure.insert(goals[i].proof);
    if (result.goals[i].obligation.kind == ir::GoalKind::Lemma && refuter.counterexample(*goals[i].goal))
      false_lemmas.insert(result.goals[i].owner);
  }
  const auto is_false = [&](ir::FactId id) { return false_lemmas.contains(logic.facts[id].name); };
  const vcgen::Proof* previous = nullptr;
  for (const NamedGoal& named : goals) {
    if (std::exchange(previous, named.proof) == named.proof) continue;
    const ir::Procedure& procedure = *named.proof->procedure;
    const bool has_code = procedure.subject != ir::Procedure::Subject::Lemma;
    if (unsure.contains(named.proof) || (has_code && std::ranges::any_of(procedure.facts, is_false)))
      refuter.blame_proved_claim(*named.proof);
  }
  for (std::size_t i = 0; i < goals.size(); ++i) {
    auto found = refuter.counterexample(*goals[i].goal);
    if (found && (has_failed(i) || result.goals[i].proved())) refute(result.goals[i], std::move(found));
  }
}

// Gives the result of each goal.
std::vector<GoalResult> solve_goals(const std::vector<NamedGoal>& goals, std::vector<vcgen::Proof>& proofs,
                                    vcgen::Prover& prover, explain::Refuter& refuter, bool keep_going) {
  std::vector<vcgen::Proof*> open;
  for (vcgen::Proof& proof : proofs) {
    if (!proof.procedure->admits) open.push_back(&proof);
  }
  std::set<std::pair<const vcgen::Proof*, std::size_t>> abandoned;
  const auto abandon = [&](smt::TaskId id) {
    if (keep_going || !refuter.has_failing_run(*open[id.problem])) return false;
    abandoned.emplace(open[id.problem], id.task);
    return true;
  };
  prover.solve(open, {.probe = [&](smt::TaskId id) { return refuter.probe(open, id); },
                      .refute = [&](const std::vector<smt::TaskId>& tasks) { return refuter.glance(open, tasks); },
                      .abandon = abandon});
  std::vector<GoalResult> results;
  results.reserve(goals.size());
  for (const NamedGoal& named : goals) {
    GoalResult& goal = results.emplace_back(result_of(named));
    goal.cut_short = goal.outcome.status == smt::Status::Unknown && named.goal->task &&
                     abandoned.contains({named.proof, *named.goal->task});
  }
  return results;
}

void prove(const std::shared_ptr<const typed::Program>& source, const ir::Program& program, const Request& request,
           const Observer& observer, Result& result) {
  vcgen::Prover prover(program, request.solving, request.cache_directory, observer.watcher);
  std::vector<vcgen::Proof> proofs = prover.admit_and_generate();
  std::vector<NamedGoal> goals = name_goals(proofs);
  if (result.partial && !prover.interrupted()) {
    const std::size_t all = goals.size();
    goals = select_goals(goals, request.only, result.sources);
    result.goals_left_out = all - goals.size();
    want_only(goals, proofs);
  }

  for (const NamedGoal& named : goals) {
    if (named.goal->obligation.kind == ir::GoalKind::Inference)
      named.proof->wanted.assign(named.proof->wanted.size(), false);
  }

  result.program = source;
  explain::Extras extras{sampling_for(*source)};
  for (const NamedGoal& named : goals) {
    if (named.goal->obligation.kind != ir::GoalKind::Inference) extras.reported.insert(named.goal);
  }
  extras.refuted = [&](const vcgen::Goal& goal, const std::shared_ptr<const explain::Counterexample>& found) {
    const auto named = std::ranges::find(goals, &goal, &NamedGoal::goal);
    if (!observer.refuted || named == goals.end()) return;
    GoalResult known = result_of(*named);
    refute(known, found);
    observer.refuted(known, result.sources);
  };
  explain::Refuter refuter(source, program, request.language, prover, std::move(extras));
  result.goals = solve_goals(goals, proofs, prover, refuter, request.keep_going);
  report_disagreements(proofs, result);
  if (!std::ranges::all_of(result.goals, &GoalResult::proved)) observer.unproved(result);
  warn_of_vacuity(program, proofs, prover, result.diagnostics);
  add_counterexamples(goals, program.logic, refuter, result);

  result.interrupted = refuter.interrupted();
  result.peak_worker_kb = prover.peak_worker_kb();
  result.assumptions = trusted_assumptions(program, proofs, result.diagnostics);
  conclude_links(program, proofs, result);
  if (goals.empty() && !result.interrupted) {
    result.diagnostics.warning("no-goals", {}, "the program has no goals, so nothing was proved");
  }
  if (observer.queries && !result.interrupted && !result.internal_error) {
    emit_smt(goals, result.sources, observer.queries);
  }
}

// Gives nothing, and says why in `fault`, if the inferred text is rejected.
std::optional<Result> prove_annotated(const typed::Program& original, const std::vector<FileId>& files,
                                      const infer::Inference& inference, const Request& request, Observer observer,
                                      const frontend::Sources& sources, std::string& fault) {
  auto outcome = annotate(sources, files, original, inference.edits, request);
  auto* annotated = std::get_if<Annotated>(&outcome);
  if (annotated == nullptr) {
    fault = std::get<std::string>(std::move(outcome));
    return std::nullopt;
  }
  observer.unproved = [&, tell = observer.unproved](const Result& known) {
    tell(restate(known, sources, inference, false));
  };
  observer.refuted = nullptr;
  observer.lowered(annotated->lowered);
  prove(std::make_shared<const typed::Program>(std::move(annotated->program)), annotated->lowered, request, observer,
        annotated->result);
  return std::move(annotated->result);
}

// Text from the cache or from the search is only a proposal. What is proved is the program that it gives.
void infer_and_prove(const typed::Program& original, const std::vector<FileId>& files, const Request& request,
                     const Observer& observer, Result& result) {
  const frontend::Sources sources = result.sources;
  const FoundProofs found(sources, request);
  std::string fault;
  if (const std::optional<infer::Inference> kept = found.find()) {
    const std::optional<Result> checked = prove_annotated(original, files, *kept, request, observer, sources, fault);
    if (checked && confirms(*checked, *kept) && !infer::has_requests(*checked->program)) {
      result = restate(*checked, sources, *kept, true);
      return;
    }
  }
  infer::Inference inference = infer::infer(
      original, sources, {request.language, request.solving, request.cache_directory, request.infer_seconds},
      observer.watcher);
  std::optional<Result> checked = prove_annotated(original, files, inference, request, observer, sources, fault);
  if (!checked) {
    const std::string rejected = std::exchange(fault, {});
    inference.edits.clear();
    for (infer::Finding& finding : inference.findings) finding.is_found = false;
    checked = prove_annotated(original, files, inference, request, observer, sources, fault).value();
    checked->diagnostics.warning("inference", inference.findings.front().request,
                                 "the inferred text was set aside, as its check says: " + rejected);
  }
  const bool is_whole = std::ranges::all_of(inference.findings, &infer::Finding::is_found) && !checked->interrupted;
  if (is_whole && confirms(*checked, inference)) found.keep(inference);
  result = restate(*std::move(checked), sources, inference, false);
}

std::vector<FileId> load_files(const Request& request, Result& result) {
  if (request.texts.empty()) return result.sources.load_program(request.paths, result.diagnostics);
  std::vector<FileId> files;
  for (const auto& [name, text] : request.texts) {
    if (const std::optional<FileId> file = result.sources.add(name, text, result.diagnostics)) files.push_back(*file);
  }
  return files;
}

void run_stages(const Request& request, const Observer& observer, Result& result) {
  const std::vector<FileId> files = load_files(request, result);
  // Checking the rest would only bury the cause under unknown names.
  if (result.diagnostics.has_errors() || request.stage == Stage::Parse) {
    frontend::parse(result.sources, files, result.diagnostics);
    return;
  }
  auto checked = frontend::check(result.sources, files, request.language, result.diagnostics);
  observer.watcher.log(fmt::format("checked {} files", result.sources.size()));
  const auto program = checked ? frontend::lower(*checked, request.language, result.diagnostics) : std::nullopt;
  if (result.diagnostics.has_errors()) return;
  if (!program) throw std::logic_error("the front end failed and gave no reason");
  observer.watcher.log(fmt::format("lowered to {} procedures", program->procedures.size()));
  if (request.stage == Stage::Verify && infer::has_requests(*checked))
    return infer_and_prove(*checked, files, request, observer, result);
  observer.lowered(*program);
  if (request.stage != Stage::Verify) return;
  prove(std::make_shared<const typed::Program>(*std::move(checked)), *program, request, observer, result);
}

}  // namespace

Result verify(const Request& request, const Observer& observer) {
  const smt::WallClock clock;
  Result result = Result::empty_for(request);
  try {
    smt::on_big_stack([&] { run_stages(request, observer, result); });
  } catch (const UsageError& error) {
    result.diagnostics.error("usage", {}, error.what());
  } catch (const vcgen::LimitError& error) {
    result.diagnostics.error("limit", error.range, error.what());
  } catch (const std::bad_alloc&) {
    result.diagnostics.error("limit", {}, "the program needs more memory than this process may use");
  } catch (const std::exception& error) {
    result.fail_internally({}, error.what());
  }
  result.interrupted = result.interrupted || observer.watcher.interrupted();
  result.seconds = clock.seconds();
  return result;
}

}  // namespace whyrel::driver
