// A rerun generates only what changed, and says what a first run would.
#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <regex>
#include <set>

#include "driver/pipeline/verify.h"
#include "smt/cache/fingerprints.h"
#include "test/support/scratch.h"
#include "test/support/settings.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

constexpr const char* kLayered = R"(module M =
  predicate small(n: int) = n < 10
  predicate tiny(n: int) = small(n + 5)
  meth one() : int ensures { result = 1 } = result := 3 - 2
  meth two() : int ensures { tiny(result) } = var x: int in x := one(); result := x + x
  meth next(n: int) : int ensures { result > n } = result := n + 1
end
)";

struct Reruns : Scratch {
  // The owners whose goals are generated.
  Names generated(const std::string& text, const driver::Request& asked = {}) {
    const driver::Request request{.paths = {write("a.rl", text)},
                                  .solving = {.jobs = 1, .solver = asked.solving.solver, .seed = asked.solving.seed},
                                  .cache_directory = path() / "cache",
                                  .only = asked.only};
    Names owners;
    const auto log = [&](std::string_view line) {
      if (line.find("generated") != std::string_view::npos) owners.emplace(line.substr(0, line.find(':')));
    };
    last = driver::verify(request, {.watcher = {.log = log}});
    return owners;
  }

  driver::Result last;
};

std::string edited(const std::string& old, const std::string& put) {
  std::string text = kLayered;
  return text.replace(text.find(old), old.size(), put);
}

// Makes one small change to a file: to a word, a number, an operator or a line.
class Editing {
 public:
  std::size_t below(std::size_t bound) { return random_() % bound; }

  driver::Request after_edit(driver::Request request, const frontend::Sources& sources) {
    std::vector<const frontend::SourceFile*> files;
    for (FileId file; file.index < sources.size(); ++file.index) {
      if (!sources[file].name.starts_with(frontend::kLibraryPrefix)) files.push_back(&sources[file]);
    }
    const frontend::SourceFile& file = *files[below(files.size())];
    request.unsaved = std::make_shared<const frontend::Unsaved>(
        frontend::Unsaved{{frontend::identity_of(file.name), edit(file.text)}});
    return request;
  }

 private:
  std::string edit(const std::string& text) {
    static const std::array kinds{
        std::regex(R"(\b[a-z]\w*)"),        std::regex(R"(\b[a-z]\b)"),      std::regex(R"(\b\d+)"),
        std::regex(R"( (<=?|>=?|<>|=) )"),  std::regex(R"( (/\\|\\/|->) )"), std::regex(R"( [-+*] )"),
        std::regex(R"(\b(lemma|axiom)\b)"), std::regex(R"(\n[^\n]{0,200})")};
    const std::size_t kind = below(kinds.size());
    const std::vector<std::smatch> places(std::sregex_iterator(text.begin(), text.end(), kinds.at(kind)), {});
    if (places.empty()) return "\n" + text;
    const std::smatch& place = places[below(places.size())];
    const std::array<std::string, 8> others{"null", "0", "7", " < ", " \\/ ", " - ", "axiom", ""};
    const std::string put = below(3) == 0 ? others.at(kind) : places[below(places.size())].str();
    return place.prefix().str().insert(0, text, 0, place.prefix().first - text.begin()) + put + place.suffix().str();
  }

  std::mt19937_64 random_{setting("WHYREL_SEED", 1)};
};

std::vector<driver::Request> programs() {
  const fs::path root = WHYREL_SOURCE_DIR;
  std::set<fs::path> paths{root / "benchmarks/stack", root / "benchmarks/sumpub"};
  for (const char* folder : {"linking", "modules", "relational", "theories", "probes"}) {
    for (const auto& entry : fs::directory_iterator(root / "test/cases" / folder)) paths.insert(entry.path());
  }
  std::vector<driver::Request> requests;
  requests.reserve(paths.size());
  for (const fs::path& path : paths)
    requests.push_back({.paths = {path}, .solving = {.timeout = 2}, .keep_going = true});
  return requests;
}

// Gives the sources. `use` is not called if the program is rejected.
frontend::Sources with_lowered(const driver::Request& request, const std::function<void(const ir::Program&)>& use) {
  const driver::Result result = driver::verify(
      {.paths = request.paths, .unsaved = request.unsaved, .stage = driver::Stage::Check}, {.lowered = use});
  REQUIRE(!result.internal_error);
  return result.sources;
}

std::vector<smt::Digest> queries_of(const ir::Program& program, const ir::Procedure& procedure) {
  const vcgen::Conditions conditions = vcgen::generate(program, procedure);
  const smt::Fingerprints fingerprints(conditions.problem);
  std::vector<smt::Digest> digests;
  digests.reserve(conditions.goals.size());
  for (const vcgen::Goal& goal : conditions.goals) {
    digests.push_back(goal.task ? fingerprints.of(conditions.problem.tasks[*goal.task], "")
                                : smt::Digest{goal.is_false ? 1U : 0U});
  }
  return digests;
}

// All that a verdict says, less what depends on the clock.
std::vector<std::string> claims_of(const driver::Result& result) {
  std::vector<std::string> claims{std::string(name_of(result.verdict()))};
  for (const driver::GoalResult& goal : result.goals) {
    claims.push_back(goal.id + (goal.proved() || goal.overturned ? " holds at " : " fails at ") +
                     std::to_string(goal.conjunct.begin.line));
  }
  for (const ir::Assumption& assumption : result.assumptions) claims.push_back(assumption.text);
  for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) claims.push_back(diagnostic.message);
  for (const driver::LinkResult& link : result.links) claims.push_back(link.text);
  return claims;
}

}  // namespace

TEST_CASE_METHOD(Reruns, "a procedure is generated again only if something that it depends on has changed") {
  const Names all{"M.next", "M.one", "M.two"};
  CHECK(generated(kLayered) == all);
  CHECK(generated(kLayered).empty());
  CHECK(last.verdict() == driver::Verdict::Verified);
  CHECK(generated(edited("  predicate small", "\n  predicate unused() = true\n  predicate small")).empty());
  CHECK(last.goals.front().conjunct.begin.line == 6);
  CHECK(generated(edited("3 - 2", "4 - 3")) == Names{"M.one"});
  CHECK(generated(edited("result = 1", "result <= 2")) == Names{"M.one", "M.two"});
  CHECK(generated(kLayered, {.solving = {.seed = 1}}) == all);
  CHECK(generated(kLayered, {.solving = {.solver = smt::Backend::Cvc5}}) == all);
  for (int run = 0; run < 2; ++run) {
    CHECK(generated(edited("n < 10", "n < 7")) == Names{"M.two"});
    CHECK(last.verdict() == driver::Verdict::NotVerified);
  }
}

TEST_CASE_METHOD(Reruns, "--only generates what it selects, and leaves no proof of the rest") {
  const std::string half_true = edited("result > n", "result > n /\\ result < n");
  CHECK(generated(half_true, {.only = {"M.next/postcondition/1"}}) == Names{"M.next"});
  CHECK(last.verdict() == driver::Verdict::Verified);
  CHECK(last.goals_left_out == 3);
  CHECK(generated(half_true).size() == 3);
  CHECK(last.verdict() == driver::Verdict::NotVerified);
}

TEST_CASE("after a random edit, a procedure with the same key has the same queries", "[edits]") {
  Editing editing;
  std::size_t kept = 0;
  std::size_t changed = 0;
  for (const driver::Request& request : programs()) {
    std::map<smt::Digest, std::vector<smt::Digest>> known;
    std::size_t differing = 0;
    const auto compare = [&](const ir::Program& program) {
      vcgen::ProcedureKeys keys(program, "");
      for (const ir::Procedure& procedure : program.procedures) {
        const std::vector<smt::Digest> queries = queries_of(program, procedure);
        const auto [entry, is_new] = known.try_emplace(keys.of(procedure, {}), queries);
        ++(is_new ? changed : kept);
        differing += entry->second != queries ? 1 : 0;
      }
    };
    const frontend::Sources sources = with_lowered(request, compare);
    for (std::uint64_t round = 0; round < setting("WHYREL_EDITS", 12) && !known.empty(); ++round) {
      const driver::Request next = editing.after_edit(request, sources);
      with_lowered(next, compare);
      INFO(next.unsaved->begin()->first << "\n" << next.unsaved->begin()->second);
      REQUIRE(differing == 0);
    }
  }
  CHECK(kept > 1000);
  CHECK(changed > 1000);
}

TEST_CASE("after a random edit, a warm run agrees with a cold one", "[edits]") {
  const std::vector<driver::Request> all = programs();
  const Scratch scratch;
  Editing editing;
  std::set<driver::Verdict> verdicts;
  for (std::uint64_t done = 0; done < setting("WHYREL_RERUNS", 40);) {
    driver::Request request = all[editing.below(all.size())];
    const driver::Request cold = editing.after_edit(request, with_lowered(request, [](const ir::Program&) {}));
    bool is_accepted = false;
    with_lowered(cold, [&](const ir::Program&) { is_accepted = true; });
    if (!is_accepted) continue;
    request.cache_directory = scratch.path();
    driver::verify(request);
    request.unsaved = cold.unsaved;
    const driver::Result warm = driver::verify(request);
    INFO(cold.unsaved->begin()->first << "\n" << cold.unsaved->begin()->second);
    REQUIRE(claims_of(warm) == claims_of(driver::verify(cold)));
    verdicts.insert(warm.verdict());
    ++done;
  }
  CHECK(verdicts == std::set{driver::Verdict::Verified, driver::Verdict::NotVerified});
}

}  // namespace whyrel::test
