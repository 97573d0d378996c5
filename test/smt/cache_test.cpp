// The cache, its keys, and its use by the portfolio.
#include "smt/cache/cache.h"

#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <fstream>
#include <set>

#include "smt/cache/fingerprints.h"
#include "test/smt/support.h"

namespace whyrel::smt {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kSmall = 1024;

Digest key(std::uint64_t number) { return {~number, number * 0x9E3779B97F4A7C15ULL}; }

Cache::Entry entry(std::uint64_t number) {
  return {number % 2 == 0 ? Answer::Unsat : Answer::Unknown, number % 3 == 0 ? Backend::Z3 : Backend::Cvc5};
}

void fill(Cache cache, std::uint64_t first, std::uint64_t count) {
  for (std::uint64_t i = first; i < first + count; ++i) cache.insert(key(i), entry(i));
  cache.save();
}

// How many of the first keys are there. None may be there with another's entry.
std::size_t hits(Cache cache, std::uint64_t count) {
  std::size_t found = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const auto known = cache.find(key(i));
    if (known && known != entry(i)) FAIL("a wrong entry for key " << i);
    found += known ? 1 : 0;
  }
  return found;
}

fs::path file_in(const ScratchFolder& folder) { return fs::directory_iterator(folder.path())->path(); }

// The key of one task, built with the numbered change, if there is one of that number.
Digest variant(int change, bool renumbered = false) {
  Sketch s;
  if (renumbered) s.extend(kEmptyContext, s.less(s.integer("unrelated"), s.number(1)));
  const Sort inner = s.store.declare_datatype("inner");
  const Sort outer = s.store.declare_datatype("outer");
  s.store.add_constructor(inner, "one", {});
  if (change == 1) s.store.add_constructor(inner, "two", {});
  s.store.add_constructor(outer, "wrap", {change == 2 ? Store::kInt : inner});
  const Term first = s.store.fresh_constant(renumbered ? "b" : "a", outer);
  const Term second = s.store.fresh_constant(renumbered ? "a" : "b", outer);
  const Term x = s.store.fresh_variable(Store::kInt);
  const Term y = s.store.fresh_variable(Store::kInt);
  const Term body = change == 3 ? s.less(y, x) : s.less(x, y);
  const Term axiom = s.store.quantifier(change == 4 ? Kind::Exists : Kind::Forall, {x}, s.store.exists({y}, body));
  Context context = s.extend(kEmptyContext, s.less(s.integer("n"), s.number(change == 5 ? 2 : 1)));
  context = s.extend(change == 6 ? kEmptyContext : context, axiom);
  Task& task = s.ask(context, s.store.equal(first, second));
  task.alternatives[0].exact = change != 7;
  if (change == 8) task.alternatives.push_back({context, Store::kFalse});
  if (change == 9) task.effort = Effort::Quick;
  return Fingerprints(s).of(task, change == 10 ? "other" : "salt");
}

class NoSolvers final : public SolverFactory {
 public:
  void prepare(Backend /*backend*/) override { FAIL("a worker was started"); }
  std::unique_ptr<Solver> make(const Store& /*store*/, const Setup& /*setup*/) override { return nullptr; }
};

}  // namespace

TEST_CASE("a key depends on all of the task and on nothing else") {
  std::set<Digest> keys;
  for (int change = 0; change <= 10; ++change) keys.insert(variant(change));
  CHECK(keys.size() == 11);
  CHECK(variant(0, true) == variant(0));
}

TEST_CASE("entries last from one run to the next") {
  const ScratchFolder folder;
  const fs::path directory = folder.path() / "not" / "yet";
  CHECK(hits(Cache(directory), 10) == 0);
  CHECK_FALSE(fs::exists(directory));
  fill(Cache(directory), 0, 1000);
  CHECK(hits(Cache(directory), 2000) == 1000);
}

TEST_CASE("damage to any byte loses at most one entry") {
  const ScratchFolder folder;
  fill(Cache(folder.path(), kSmall), 0, 16);
  std::fstream file(file_in(folder), std::ios::in | std::ios::out | std::ios::binary);
  const auto flip = [&](std::streamoff offset) {
    const int byte = file.seekg(offset).get();
    file.seekp(offset).put(static_cast<char>(byte ^ 2)).flush();
  };
  std::set<std::size_t> counts;
  for (std::streamoff offset = 0; offset < std::streamoff{kSmall}; ++offset) {
    flip(offset);
    counts.insert(hits(Cache(folder.path(), kSmall), 32));
    flip(offset);
  }
  CHECK(counts == std::set<std::size_t>{15, 16});
}

TEST_CASE("a truncated file keeps its whole records, and mends") {
  const ScratchFolder folder;
  fill(Cache(folder.path(), kSmall), 0, 16);
  fs::resize_file(file_in(folder), 50);
  CHECK(hits(Cache(folder.path(), kSmall), 16) == 1);
  fill(Cache(folder.path(), kSmall), 0, 16);
  CHECK(hits(Cache(folder.path(), kSmall), 16) == 16);
}

TEST_CASE("a cache that cannot be written is only empty") {
  const ScratchFolder folder;
  fill(Cache(folder.path()), 0, 1);
  const fs::path file = file_in(folder);
  fill(Cache(file / "below"), 0, 4);
  CHECK(hits(Cache(file / "below"), 4) == 0);
  fs::remove(file);
  fs::create_directory(file);
  fill(Cache(folder.path()), 0, 4);
  CHECK(hits(Cache(folder.path()), 4) == 0);
}

TEST_CASE("the file keeps to its bound by evicting") {
  const ScratchFolder folder;
  fill(Cache(folder.path(), kSmall), 1, 500);
  fill(Cache(folder.path(), kSmall), 0, 1);
  CHECK(fs::file_size(file_in(folder)) <= kSmall);
  CHECK(hits(Cache(folder.path(), kSmall), 1) == 1);
  CHECK(hits(Cache(folder.path(), kSmall), 501) == 32);
}

TEST_CASE("concurrent writers, some of them killed, leave only true entries") {
  const ScratchFolder folder;
  constexpr std::size_t kBytes = 4 * kSmall;
  std::vector<pid_t> writers;
  for (std::uint64_t i = 0; i < 4; ++i) {
    writers.push_back(fork());
    REQUIRE(writers.back() >= 0);
    if (writers.back() != 0) continue;
    for (int round = 0; round < 20; ++round) fill(Cache(folder.path(), kBytes), 100 * i, 200);
    _exit(0);
  }
  for (std::size_t i = 0; i < writers.size(); ++i) {
    hits(Cache(folder.path(), kBytes), 500);
    if (i % 2 == 1) kill(writers[i], SIGKILL);
    waitpid(writers[i], nullptr, 0);
  }
  CHECK(hits(Cache(folder.path(), kBytes), 500) > 0);
}

TEST_CASE("a warm run solves only what was not proved") {
  const ScratchFolder folder;
  Sketch s;
  const Term x = s.integer("x");
  const Term valid = s.less(x, s.plus(x, s.number(1)));
  const Term invalid = s.less(x, s.number(0));
  s.ask(kEmptyContext, valid);
  s.ask(kEmptyContext, valid).effort = Effort::Quick;
  s.ask(kEmptyContext, invalid).effort = Effort::Quick;
  s.ask(kEmptyContext, invalid);
  const auto cached = [&](Options options) {
    Cache cache(folder.path());
    options.cache = &cache;
    const std::vector<Outcome> outcomes = s.solved(options);
    std::string marks;
    for (const Outcome& outcome : outcomes) marks += outcome.cached ? 'y' : 'n';
    CHECK(statuses(outcomes) == Names{"proved", "proved", "refuted", options.select ? "skipped" : "refuted"});
    return marks;
  };
  CHECK(cached({}) == "nnnn");
  CHECK(cached({}) == "yyyn");
  CHECK(cached({.solver = Backend::Cvc5}) == "nnnn");
  CHECK(cached({.seed = 1}) == "nnnn");
  NoSolvers none;
  CHECK(cached({.solvers = &none, .select = [](TaskId id) { return id.task < 3; }}) == "yyyn");
}

TEST_CASE("a list is found whole or not at all") {
  const ScratchFolder folder;
  std::vector<std::uint8_t> list(100);
  for (std::size_t i = 0; i < list.size(); ++i) list[i] = i * 7 % 16;
  Cache writer(folder.path());
  writer.insert_list(key(1), list);
  writer.save();
  CHECK(Cache(folder.path()).find_list(key(1), list.size()) == list);
  CHECK(!Cache(folder.path()).find_list(key(1), list.size() - 1));
  CHECK(!Cache(folder.path()).find_list(key(2), list.size()));
  CHECK(!Cache(folder.path()).find(key(1)));
  fs::resize_file(file_in(folder), fs::file_size(file_in(folder)) / 2);
  CHECK(!Cache(folder.path()).find_list(key(1), list.size()));
}

TEST_CASE("dropping unused terms changes no key, and what stays is still shared") {
  Sketch s;
  const Term n = s.integer("n");
  for (int i = 0; i < 200; ++i) s.less(n, s.number(i));
  const auto claim_about = [&](Term bound) {
    const Term x = s.store.fresh_variable(Store::kInt);
    return s.store.forall({x}, s.less(s.plus(x, bound), s.number(150)));
  };
  Term kept = n;
  Task& task = s.ask(kEmptyContext, claim_about(n));
  const Digest before = Fingerprints(s).of(task, "");
  s.store.keep_only({&task.alternatives[0].claim, &kept});
  CHECK(s.store.term_count() == 8);
  CHECK(Fingerprints(s).of(task, "") == before);
  CHECK(claim_about(kept) == task.alternatives[0].claim);
}

}  // namespace whyrel::smt
