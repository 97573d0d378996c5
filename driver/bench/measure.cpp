#include "driver/bench/measure.h"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <map>
#include <system_error>

#include "driver/pipeline/verify.h"
#include "driver/report/words.h"
#include "driver/system/files.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver::bench {
namespace {

GoalRecord record_of(const GoalResult& goal) {
  GoalRecord record{goal.id, std::string(status_name(goal)), std::string(goal.solver()), goal.outcome.seconds};
  const smt::Answer deciding = goal.proved() ? smt::Answer::Unsat : smt::Answer::Sat;
  for (const smt::Attempt& attempt : goal.outcome.attempts) {
    std::string key = fmt::format("{}/{}", smt::name_of(attempt.solver), attempt.configuration);
    if (attempt.alternative != 0) key += fmt::format("/{}", attempt.alternative);
    if (attempt.answer == deciding && attempt.solver == goal.outcome.solver) record.winner = key;
    // Where an attempt was cut short and made again, the last count is the one that can be repeated.
    if (attempt.resources != 0) record.costs[key] = attempt.resources;
  }
  return record;
}

CaseRecord record_of(const Result& result) {
  CaseRecord record{
      .verdict = result.internal_error || result.interrupted ? "error" : std::string(name_of(result.verdict())),
      .message = result.interrupted ? "the run was interrupted" : "",
      .seconds = result.seconds,
      .worker_kb = result.peak_worker_kb};
  const auto& all = result.diagnostics.all();
  const auto error = std::ranges::find(all, frontend::Severity::Error, &frontend::Diagnostic::severity);
  if (error != all.end())
    record.message = fmt::format("{}: {}", place_of(error->range, result.sources), frontend::to_utf8(error->message));
  for (const GoalResult& goal : result.goals) {
    if (goal.simplified) {
      ++record.simplified;
    } else {
      record.goals.push_back(record_of(goal));
    }
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  record.parent_kb = static_cast<std::size_t>(usage.ru_maxrss);
  return record;
}

[[noreturn]] void serve(const Request& request, int output, pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  try {
    std::FILE* const stream = fdopen(output, "w");
    if (getppid() != parent || stream == nullptr) _exit(1);
    print(stream, to_json({"", {record_of(verify(request))}}));
    _exit(0);
  } catch (...) {
    _exit(1);
  }
}

CaseRecord run_apart(const Request& request) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) serve(request, ends[1], parent);

  close(ends[1]);
  std::string text;
  std::array<char, 1U << 14U> block{};
  for (ssize_t size = 0; (size = read(ends[0], block.data(), block.size())) > 0;) {
    text.append(block.data(), static_cast<std::size_t>(size));
  }
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  if (status == 0) return suite_from_json(text, "the measuring process").cases.at(0);
  return {
      .verdict = "error",
      .message = WIFSIGNALED(status) ? fmt::format("the run died of signal {}", WTERMSIG(status)) : "the run failed"};
}

}  // namespace

std::vector<BrittleGoal> brittle_goals(const std::vector<CaseRecord>& runs, unsigned first_seed) {
  std::map<std::string, std::vector<unsigned>> failures;
  for (unsigned i = 0; i < runs.size(); ++i) {
    // A run that broke down proved nothing.
    const bool broke = runs[i].verdict == "error";
    for (const GoalRecord& goal : broke ? runs.front().goals : runs[i].goals) {
      if (broke || !goal.proved()) failures[goal.id].push_back(first_seed + i);
    }
  }
  std::vector<BrittleGoal> brittle;
  for (const auto& [id, seeds] : failures) {
    if (seeds.size() < runs.size()) brittle.push_back({id, seeds});
  }
  return brittle;
}

CaseRecord measure(const Case& subject, const Request& settings, unsigned seeds) {
  Request request = request_for(subject.path, settings);
  request.cache_directory.reset();
  std::vector<CaseRecord> runs{run_apart(request)};
  while (runs.size() <= seeds && !runs.front().goals.empty()) {
    ++request.solving.seed;
    runs.push_back(run_apart(request));
  }
  CaseRecord record = runs.front();
  record.name = subject.name;
  record.seeds = seeds;
  record.brittle = brittle_goals(runs, settings.solving.seed);
  return record;
}

}  // namespace whyrel::driver::bench
