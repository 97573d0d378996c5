// The scheduler, against fake solvers that run in real workers.
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <csignal>
#include <ctime>
#include <random>
#include <set>

#include "smt/cache/cache.h"
#include "smt/contexts.h"
#include "smt/workers/worker.h"
#include "test/smt/support.h"

namespace whyrel::smt {
namespace {

// What a fake solver is asked.
struct Question {
  const Store& store;
  const Configuration& configuration;
  std::vector<Term> hypotheses;
  std::vector<Case> cases;

  bool in_sweep() const { return configuration.incremental; }
  bool on(Backend backend) const { return configuration.backend == backend; }
  bool about(std::string_view name) const {
    return std::ranges::any_of(cases, [&](const Case& one) { return store[store[one.claim].function].name == name; });
  }
};

using Script = std::function<Answer(const Question&)>;

class FakeSolver final : public Solver {
 public:
  FakeSolver(const Script& script, Question question) : script_(script), question_(std::move(question)) {}

  void push() override { scopes_.push_back(question_.hypotheses.size()); }
  void pop() override {
    question_.hypotheses.resize(scopes_.at(scopes_.size() - 1));
    scopes_.pop_back();
  }
  void assume(Term term) override { question_.hypotheses.push_back(term); }
  void deny(std::span<const Case> cases) override { question_.cases.assign(cases.begin(), cases.end()); }
  Reply check() override { return {script_(question_)}; }
  std::vector<Value> values(std::span<const Term> terms) override { return std::vector<Value>(terms.size()); }
  std::uint64_t resources() override { return 0; }

 private:
  const Script& script_;
  Question question_;
  std::vector<std::size_t> scopes_;
};

class FakeSolvers final : public SolverFactory {
 public:
  explicit FakeSolvers(Script script) : script_(std::move(script)) {}

  std::unique_ptr<Solver> make(const Store& store, const Setup& setup) override {
    return std::make_unique<FakeSolver>(script_, Question{store, setup.configuration});
  }

 private:
  Script script_;
};

// One task for each name, whose claim is a constant of that name.
struct Named : Sketch {
  Named(std::initializer_list<const char*> names) {
    for (const char* name : names) ask(kEmptyContext, atom(name));
  }

  Term atom(const char* name) { return store.fresh_constant(name, Store::kBool); }

  std::vector<Outcome> run(Script script, Options options = {}) const {
    FakeSolvers solvers(std::move(script));
    options.solvers = &solvers;
    if (options.jobs == 0) options.jobs = 2;
    return solved(options);
  }
};

[[noreturn]] Answer hang() {
  for (;;) pause();
}

[[noreturn]] Answer crash() { std::abort(); }

[[noreturn]] Answer throw_up() { throw std::runtime_error("broken"); }

[[noreturn]] Answer exhaust_memory() {
  std::vector<std::string> hoard;
  for (int i = 0; i < 1024; ++i) hoard.emplace_back().reserve(std::size_t{1} << 20U);
  throw std::runtime_error("the memory cap did not hold");
}

Answer prove(const Question& /*question*/) { return Answer::Unsat; }

// Stops this process, and has the kernel continue it a second later.
void stand_still() {
  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = SIGCONT;
  timer_t timer{};
  const itimerspec each_second{{1, 0}, {1, 0}};
  if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0 || timer_settime(timer, 0, &each_second, nullptr) != 0)
    crash();
  raise(SIGSTOP);
  timer_delete(timer);
}

std::size_t count(const Outcome& outcome, Answer answer) {
  return std::ranges::count(outcome.attempts, answer, &Attempt::answer);
}

bool has_children() { return waitpid(-1, nullptr, WNOHANG) >= 0; }

}  // namespace

TEST_CASE("a report survives the pipe, in whatever pieces it arrives") {
  const Value leaf{.kind = Value::Kind::Int, .digits = "-12"};
  const Report report{Answer::Sat, "why", 0.5, 7, {{.kind = Value::Kind::Datatype, .fields = {leaf, leaf}}}};
  std::string bytes;
  std::vector<Report> received;
  for (const char byte : encode(report) + encode({})) {
    bytes += byte;
    if (auto next = take_report(bytes)) received.push_back(*next);
  }
  CHECK(received == std::vector<Report>{report, {}});
}

TEST_CASE("each query meets exactly its own hypotheses") {
  std::mt19937 random(GENERATE(1, 2, 3));
  Named s{};
  std::unordered_map<Term, Context> context_of;
  for (int i = 0; i < 300; ++i) {
    const auto pick = [&] { return Context{static_cast<std::uint32_t>(random() % s.hypotheses.size())}; };
    const Context context = s.extend(std::max(pick(), pick()), s.atom("h"));
    Task& task = s.ask(context, s.atom("first"));
    task.alternatives.push_back({pick(), s.atom("second")});
    if (i % 10 < 4) task.group = i / 10;
    for (const Query& query : task.alternatives) context_of.emplace(query.claim, query.context);
  }
  const auto outcomes = s.run([&](const Question& question) {
    for (const Case& one : question.cases) {
      std::vector<Term> all = question.hypotheses;
      all.insert(all.end(), one.given.begin(), one.given.end());
      if (all != hypotheses_between(s, kEmptyContext, context_of.at(one.claim))) crash();
    }
    const std::uint32_t luck = question.cases[0].claim.index % 7;
    if (luck < 3 || !question.in_sweep()) return Answer::Unsat;
    return luck == 3 ? Answer::Timeout : Answer::Unknown;
  });
  CHECK(statuses(outcomes) == Names(300, "proved"));
  CHECK(std::ranges::none_of(outcomes, [](const Outcome& outcome) { return count(outcome, Answer::Crash) > 0; }));
}

TEST_CASE("a worker that fails in the sweep costs only that attempt") {
  using Failure = std::pair<Answer (*)(), Answer>;
  const Failure failure = GENERATE(Failure{hang, Answer::Timeout}, Failure{crash, Answer::Crash},
                                   Failure{throw_up, Answer::Crash}, Failure{exhaust_memory, Answer::OutOfMemory});
  Named s{"before", "bad", "after"};
  const auto script = [&](const Question& q) { return q.in_sweep() && q.about("bad") ? failure.first() : prove(q); };
  const auto outcomes = s.run(script, {.memory_mb = 64});
  CHECK(statuses(outcomes) == Names(3, "proved"));
  CHECK(outcomes[1].attempts.front().answer == failure.second);
  REQUIRE(outcomes[2].attempts.size() == 1);
  CHECK(outcomes[2].attempts[0].configuration == "sweep");
  CHECK_FALSE(has_children());
}

TEST_CASE("a group is tried whole, and split when that fails") {
  Named s{"a", "b", "c", "bad", "d"};
  for (std::size_t i = 0; i < s.tasks.size(); ++i) s.tasks[i].group = i < 2 ? 0 : 1;
  const bool crashes = GENERATE(false, true);
  const auto outcomes = s.run([&](const Question& q) {
    if (q.about("a") || q.about("b")) return q.cases.size() == 2 ? Answer::Unsat : Answer::Unknown;
    if (crashes && q.cases.size() > 1) crash();
    return q.about("bad") ? Answer::Sat : Answer::Unsat;
  });
  CHECK(statuses(outcomes) == Names{"proved", "proved", "proved", "refuted", "proved"});
}

TEST_CASE("solvers that hang end in a timeout, and leave no process") {
  const auto outcomes = Named{"a", "b", "c"}.run([](const Question&) { return hang(); }, {.timeout = 0.2});
  CHECK(statuses(outcomes) == Names(3, "timeout"));
  CHECK(count(outcomes[0], Answer::Timeout) == outcomes[0].attempts.size());
  CHECK_FALSE(has_children());
}

TEST_CASE("a task is not charged while its worker cannot run") {
  const bool in_sweep = GENERATE(true, false);
  const bool parent_too = GENERATE(false, true);
  const auto script = [&](const Question& q) {
    if (in_sweep ? !q.in_sweep() : q.configuration.name != "default") return Answer::Unknown;
    if (parent_too) kill(getppid(), SIGSTOP);
    stand_still();
    if (parent_too) kill(getppid(), SIGCONT);
    return Answer::Unsat;
  };
  // In a process of its own, since a shell would take a stopped test for a job to put aside.
  const pid_t parent = fork();
  REQUIRE(parent >= 0);
  if (parent == 0) {
    const Outcome outcome = Named{"a"}.run(script, {.timeout = 0.8})[0];
    _exit(outcome.status == Status::Proved && outcome.seconds < 0.8 ? 0 : 1);
  }
  int status = -1;
  waitpid(parent, &status, 0);
  CHECK(status == 0);
}

TEST_CASE("a worker that can run does not use up the time of one that cannot") {
  const auto script = [](const Question& q) {
    if (q.in_sweep()) return Answer::Unknown;
    if (q.on(Backend::Z3)) hang();
    stand_still();
    return Answer::Unsat;
  };
  CHECK(Named{"a"}.run(script, {.timeout = 0.5})[0].status == Status::Proved);
}

TEST_CASE("a solver that computes without end is charged the whole timeout") {
  const auto script = [](const Question&) {
    while (processor_seconds() < 60) {
    }
    return Answer::Unsat;
  };
  const Outcome outcome = Named{"a"}.run(script, {.timeout = 0.1, .jobs = GENERATE(1U, 16U)})[0];
  CHECK(outcome.status == Status::Timeout);
  CHECK(outcome.seconds == Approx(0.1));
}

TEST_CASE("a solver that hangs does not starve the others") {
  const auto script = [](const Question& q) {
    if (q.in_sweep()) return Answer::Unknown;
    return q.on(Backend::Z3) ? Answer::Unsat : hang();
  };
  const Outcome outcome = Named{"a"}.run(script, {.timeout = 100, .jobs = GENERATE(1U, 2U, 16U)})[0];
  CHECK(outcome.status == Status::Proved);
  CHECK(outcome.solver == Backend::Z3);
  CHECK_FALSE(has_children());
}

TEST_CASE("a configuration that gave up is not tried again") {
  const Outcome outcome = Named{"a"}.run([](const Question&) { return Answer::Unknown; }, {.timeout = 1000})[0];
  CHECK(outcome.status == Status::Unknown);
  std::set<std::pair<Backend, std::string>> tried;
  for (const Attempt& attempt : outcome.attempts) tried.emplace(attempt.solver, attempt.configuration);
  CHECK(tried.size() == outcome.attempts.size());
  CHECK(tried.size() > 2);
}

TEST_CASE("a crash is an error only if nothing else answered") {
  const auto outcomes = Named{"always", "once"}.run(
      [](const Question& q) { return q.about("once") && q.on(Backend::Cvc5) ? Answer::Unknown : crash(); });
  CHECK(statuses(outcomes) == Names{"error", "unknown"});
  CHECK_THAT(outcomes[0].attempts[0].reason, Catch::Contains("signal 6"));
  CHECK_FALSE(outcomes[0].disagreement);
}

TEST_CASE("solvers that disagree give an error") {
  const auto script = [](const Question& q) { return q.on(Backend::Z3) ? Answer::Sat : Answer::Unsat; };
  const Outcome outcome = Named{"a"}.run(script)[0];
  CHECK(outcome.status == Status::Error);
  CHECK(outcome.disagreement);
}

TEST_CASE("a refutation stands if the other solver does not contradict it") {
  const Outcome outcome = Named{"a"}.run([](const Question& q) { return q.on(Backend::Z3) ? Answer::Sat : hang(); })[0];
  CHECK(outcome.status == Status::Refuted);
  CHECK(outcome.solver == Backend::Z3);
  CHECK(outcome.attempts.size() == 2);
}

TEST_CASE("only a model of an exact first alternative refutes") {
  Named s{"inexact", "rescued", "hard"};
  s.tasks[0].alternatives[0].exact = s.tasks[1].alternatives[0].exact = false;
  s.tasks[0].observed = {Store::kTrue};
  s.tasks[1].alternatives.push_back({kEmptyContext, s.atom("good")});
  s.tasks[2].alternatives.push_back({kEmptyContext, s.atom("false")});
  const auto outcomes = s.run([](const Question& q) {
    if (q.about("hard")) return Answer::Unknown;
    return q.about("good") ? Answer::Unsat : Answer::Sat;
  });
  CHECK(statuses(outcomes) == Names{"unknown", "proved", "unknown"});
  CHECK(outcomes[0].attempts.size() == 1);
  CHECK(outcomes[0].model.size() == 1);
  CHECK(outcomes[1].attempts.back().alternative == 1);
  CHECK(count(outcomes[2], Answer::Sat) == 1);
}

TEST_CASE("a quick task gets only the sweep") {
  Named s{"a"};
  s.tasks[0].effort = Effort::Quick;
  const Outcome outcome = s.run([](const Question& q) { return q.in_sweep() ? Answer::Timeout : Answer::Unsat; })[0];
  CHECK(outcome.status == Status::Unknown);
  CHECK(outcome.attempts.size() == 1);
}

TEST_CASE("a restriction to one solver holds in both phases") {
  const Backend only = GENERATE(Backend::Z3, Backend::Cvc5);
  const auto script = [&](const Question& q) { return q.on(only) ? Answer::Unknown : Answer::Unsat; };
  CHECK(Named{"a"}.run(script, {.solver = only})[0].status == Status::Unknown);
}

TEST_CASE("only selected tasks are solved and announced") {
  Named s{"a", "b", "c"};
  for (Task& task : s.tasks) task.group = 0;
  std::vector<std::array<std::size_t, 3>> announced;
  const Options options{.select = [](TaskId id) { return id.task != 1; },
                        .on_settled =
                            [&](const Progress& p) {
                              announced.push_back({p.task.task, p.settled, p.selected});
                            }};
  CHECK(statuses(s.run(prove, options)) == Names{"proved", "skipped", "proved"});
  CHECK(announced == std::vector<std::array<std::size_t, 3>>{{0, 1, 2}, {2, 2, 2}});
}

TEST_CASE("a malformed problem is an internal error") {
  Named s{"a"};
  SECTION("no query") { s.tasks[0].alternatives.clear(); }
  SECTION("a free variable") { s.extend(kEmptyContext, s.store.fresh_variable(Store::kBool)); }
  SECTION("an unknown context") { s.tasks[0].alternatives[0].context = {5}; }
  CHECK_THROWS_AS(s.run(prove), std::logic_error);
}

TEST_CASE("an interrupt returns what is known") {
  const Named s{"easy", "hard"};
  FakeSolvers solvers([](const Question& q) {
    if (q.about("easy")) return Answer::Unsat;
    if (q.in_sweep()) return Answer::Unknown;
    kill(getppid(), SIGINT);
    hang();
  });
  const Problem* const problem = &s;
  const auto previous = std::signal(SIGINT, SIG_DFL);
  const Results results = solve({&problem, 1}, {.timeout = 1000, .jobs = 1, .solvers = &solvers});
  std::signal(SIGINT, previous);
  CHECK(results.interrupted);
  CHECK(statuses(results.outcomes[0]) == Names{"proved", "skipped"});
  CHECK_FALSE(has_children());
}

TEST_CASE("the caller's handler hears an interrupt at once, also in a nested call") {
  static volatile std::sig_atomic_t heard = 0;
  const auto previous = std::signal(SIGINT, [](int) { heard = 1; });
  const Named s{"hard"};
  const Problem* const problem = &s;
  FakeSolvers solvers([](const Question&) { return Answer::Timeout; });
  bool heard_at_once = false;
  const auto interrupt = [&](const Progress&) {
    raise(SIGINT);
    heard_at_once = heard != 0;
  };
  const auto refute = [&](const std::vector<TaskId>&) {
    Named{"inner"}.run(prove, {.on_settled = interrupt});
    return std::vector<TaskId>{};
  };
  CHECK(solve({&problem, 1}, {.timeout = 1000, .solvers = &solvers, .refute = refute}).interrupted);
  CHECK(heard_at_once);
  std::signal(SIGINT, previous);
}

TEST_CASE("the cache remembers which alternative gave the proof") {
  Named s{"direct"};
  s.tasks[0].alternatives.push_back({kEmptyContext, s.atom("induction")});
  const ScratchFolder folder;
  Cache cache(folder.path());
  for (const bool warm : {false, true}) {
    const auto script = [](const Question& q) { return q.about("induction") ? Answer::Unsat : Answer::Unknown; };
    const Outcome outcome = s.run(script, {.cache = &cache})[0];
    CHECK(outcome.cached == warm);
    CHECK(outcome.alternative == 1);
  }
}

TEST_CASE("a solver's output goes nowhere") {
  const auto script = [](const Question&) {
    const auto is_silent = [](const char* link) { return std::filesystem::read_symlink(link) == "/dev/null"; };
    return is_silent("/proc/self/fd/1") && is_silent("/proc/self/fd/2") ? Answer::Unsat : Answer::Unknown;
  };
  CHECK(Named{"a"}.run(script)[0].status == Status::Proved);
}

TEST_CASE("a worker dies with a parent that is killed") {
  REQUIRE(prctl(PR_SET_CHILD_SUBREAPER, 1) == 0);
  const pid_t parent = fork();
  REQUIRE(parent >= 0);
  if (parent == 0) {
    Named{"a"}.run([](const Question&) {
      alarm(60);  // An orphan would end by this signal instead.
      kill(getppid(), SIGKILL);
      return hang();
    });
    _exit(0);
  }
  int status = 0;
  CHECK(waitpid(parent, &status, 0) == parent);
  CHECK(wait(&status) > 0);
  CHECK(WIFSIGNALED(status));
  CHECK(WTERMSIG(status) == SIGKILL);
  prctl(PR_SET_CHILD_SUBREAPER, 0);
}

}  // namespace whyrel::smt
