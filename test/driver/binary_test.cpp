// Flags, exit statuses and reports of the real binary.
#include <catch2/catch.hpp>
#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

constexpr const char* kTrue = R"(module M =
  meth up (n: int) : int
    requires { n > 0 }
    ensures { result > 1 }
  = result := n + 1;
end
)";

constexpr const char* kMixed = R"(module M =
  meth up (n: int) : int
    ensures { result > n }
  = result := n + 1;
  meth down (n: int) : int
    ensures { result < n /\ result > 0 }
  = result := n - 1;
end
)";

constexpr const char* kTrusting = R"(module M =
  meth same (n: int) : int
    ensures { result > 0 }
  = assume { n > 0 }; result := n;
end
)";

// True, and beyond both solvers.
constexpr const char* kHard = R"(module M =
  meth cubes (a: int, b: int, c: int) : unit
    requires { a > 0 /\ b > 0 /\ c > 0 }
  = assert { a + b > 1 };
    assert { a * a * a + b * b * b <> c * c * c };
end
)";

struct Programs : Workplace {
  Programs() {
    write("true.rl", kTrue);
    write("mixed.rl", kMixed);
    write("trusting.rl", kTrusting);
    write("hard.rl", kHard);
    write("ill-typed.rl", "module M =\n  meth m () : int = result := true;\nend\n");
  }

  Json report(Words arguments, int status) const {
    arguments.insert(arguments.begin() + 1, "--json");
    const Ended ended = whyrel(arguments);
    INFO(ended.out << ended.err);
    REQUIRE(ended.status == status);
    return Json::parse(ended.out);
  }

  Ended signal_while_solving(int signal) const {
    const pid_t process = start({"verify", "hard.rl", "--json", "-v", "--timeout", "120"});
    for (int tries = 0; tries < 3000 && read("stderr").find(" proved in ") == std::string::npos; ++tries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    kill(process, signal);
    return finish(process);
  }
};

Json unproved(const Json& report) {
  Json goals = Json::array();
  for (const Json& goal : report.at("goals")) {
    if (goal.at("status") != "proved") goals.push_back(goal);
  }
  return goals;
}

}  // namespace

TEST_CASE_METHOD(Programs, "help and version") {
  CHECK_THAT(whyrel({"--help"}).out, Contains("verify") && Contains("Exit status"));
  CHECK_THAT(whyrel({"verify", "--help"}).out, Contains("--timeout"));
  CHECK_THAT(whyrel({"--version"}).out, Contains("whyrel 0.") && Contains("z3 4.") && Contains("cvc5 1."));
  CHECK(whyrel({"-version"}).status == 0);
  CHECK(whyrel({}).status == 2);
}

TEST_CASE_METHOD(Programs, "linking claims equivalence, and under --all-exists only refinement") {
  write("linked.rl", R"(interface I = meth pick () : int end
module L : I = meth pick () : int = result := 0 end
module R : I = meth pick () : int = result := 1 - 1 end
bimodule B (L | R) = meth pick (|) : (int | int) ensures { Agree result } = (result := 0 | result := 1 - 1) end
module Main = import I related by B meth main () : int = result := pick() end
)");
  CHECK_THAT(whyrel({"verify", "linked.rl"}).out, Contains("`Main` is equivalent under `L` and `R`"));
  CHECK_THAT(whyrel({"verify", "linked.rl", "--all-exists"}).out,
             Contains("is matched by a run under `R`") && !Contains("equivalent"));
}

TEST_CASE_METHOD(Programs, "a true program verifies, with each solver too") {
  const Ended ended = whyrel({"verify", "true.rl", "./true.rl", "--report"});
  CHECK(ended.status == 0);
  CHECK_THAT(ended.out, Contains("M.up/postcondition/1") && Contains("\nverified: ") && Contains("0 assumptions") &&
                            !Contains("\033"));
  CHECK(ended.err.empty());
  for (const char* solver : {"z3", "cvc5"}) {
    const Json json =
        report({"verify", "true.rl", "--no-cache", "--solver", solver, "--only", "M.up/postcondition/1"}, 0);
    CHECK(json["goals"][0]["solver"] == solver);
  }
}

TEST_CASE_METHOD(Programs, "a false conjunct is reported at its clause") {
  const Json json = report({"verify", "mixed.rl", "--sarif", "out/found.sarif"}, 1);
  CHECK(json["format"] == 1);
  CHECK(json["verdict"] == "not-verified");
  const Json goals = unproved(json);
  REQUIRE(goals.size() == 1);
  CHECK(goals[0]["owner"] == "M.down");
  CHECK(goals[0]["kind"] == "postcondition");
  CHECK(goals[0]["file"] == "mixed.rl");
  CHECK(goals[0]["line"] == 6);
  CHECK(goals[0]["text"] == "result > 0");
  CHECK(goals[0]["status"] == "refuted");
  CHECK_THAT(whyrel({"verify", "mixed.rl"}).out, Contains("mixed.rl:6:") && Contains(" ^^^^^^^^^^\n"));

  const Json sarif = Json::parse(read("out/found.sarif"));
  CHECK(sarif.at("version") == "2.1.0");
  const Json& finding = sarif.at("runs").at(0).at("results").at(0);
  CHECK(finding.at("ruleId") == "goal/postcondition");
  CHECK(finding.at("locations").at(0).at("physicalLocation").at("region").at("startLine") == 6);
}

TEST_CASE_METHOD(Programs, "whatever is rejected still gets one JSON report") {
  write("binary.rl", std::string("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0", 16));
  write("theory.mlw", "module Theory use int.Int end");
  write("open.rl", "/* never closed");
  fs::create_directory(path() / "empty");
  const auto [arguments, kind] = GENERATE(table<Words, std::string>({
      {{"verify", "ill-typed.rl"}, "type"},
      {{"check", "ill-typed.rl"}, "type"},
      {{"verify", "open.rl"}, "syntax"},
      {{"verify", "true.rl", "absent\xFF.rl"}, "input"},
      {{"verify", "binary.rl"}, "input"},
      {{"verify", "empty"}, "input"},
      {{"verify", "theory.mlw"}, "input"},
      {{"verify"}, "usage"},
      {{"verify", "true.rl", "--frobnicate"}, "usage"},
      {{"verify", "true.rl", "--timeout", "nan"}, "usage"},
      {{"verify", "true.rl", "--jobs", "0"}, "usage"},
      {{"verify", "true.rl", "--solver", "yices"}, "usage"},
      {{"verify", "true.rl", "--only", "nothing"}, "usage"},
      {{"verify", "true.rl", "--emit-smt", "true.rl/queries"}, "usage"},
      {{"verify", "true.rl", "--sarif", "empty"}, "usage"},
  }));
  const Json json = report(arguments, 2);
  CHECK(json["verdict"] == "rejected");
  CHECK(json["diagnostics"][0]["kind"] == kind);
  CHECK_THAT(whyrel(arguments).err, Contains("error: "));
}

TEST_CASE_METHOD(Programs, "check proves nothing, and does not say verified") {
  const Json json = report({"check", "mixed.rl"}, 0);
  CHECK(json["verdict"] == "accepted");
  CHECK(json["goals"].empty());
}

TEST_CASE_METHOD(Programs, "--only picks by owner, place or id") {
  const auto [pattern, status] = GENERATE(table<std::string, int>({{"M.up", 0},
                                                                   {"up", 0},
                                                                   {"M", 1},
                                                                   {"dow", 1},
                                                                   {"mixed.rl:3", 0},
                                                                   {"mixed.rl:6", 1},
                                                                   {"mixed.rl", 1},
                                                                   {"M.down/postcondition/1", 0},
                                                                   {"M.down/postcondition/2", 1},
                                                                   {"mixed.rl:60", 2},
                                                                   {"xed.rl:3", 2}}));
  CHECK(report({"verify", "mixed.rl", "--only", pattern}, status)["partial"] == true);
  if (status != 2) CHECK_THAT(whyrel({"verify", "--only", pattern, "mixed.rl"}).out, Contains("partial run"));
}

TEST_CASE_METHOD(Programs, "--strict objects to assumptions and to an empty run") {
  CHECK(report({"verify", "trusting.rl"}, 0)["assumptions"][0]["line"] == 4);
  CHECK(report({"verify", "trusting.rl", "--strict"}, 1)["verdict"] == "not-verified");
  CHECK_THAT(whyrel({"verify", "trusting.rl", "--strict"}).out,
             Contains("1 assumption,") && Contains("--strict allows"));
  CHECK(whyrel({"verify", "true.rl", "--strict"}).status == 0);

  write("bare.rl", "interface I = end");
  CHECK(report({"verify", "bare.rl"}, 0)["diagnostics"][0]["kind"] == "no-goals");
  CHECK_THAT(whyrel({"verify", "bare.rl"}).out, Contains("nothing to verify") && !Contains("verified"));
  CHECK(whyrel({"verify", "bare.rl", "--strict"}).status == 1);
}

TEST_CASE_METHOD(Programs, "the cache is used unless --no-cache is given") {
  const auto cached = [&](const Words& arguments) {
    return report(arguments, 0).dump().find("\"cached\":true") != std::string::npos;
  };
  CHECK_FALSE(cached({"verify", "true.rl", "--no-cache"}));
  CHECK_FALSE(fs::exists(path() / "cache"));
  CHECK_FALSE(cached({"verify", "true.rl"}));
  CHECK(cached({"verify", "true.rl"}));
  CHECK_FALSE(cached({"verify", "true.rl", "--no-cache"}));
}

TEST_CASE_METHOD(Programs, "the IR, the log and the queries stay out of the JSON") {
  const Json json = report({"verify", "mixed.rl", "--emit-ir", "-v", "--emit-smt", "queries"}, 1);
  CHECK_THAT(read("stderr"), Contains("M.down") && Contains("lowered to"));
  std::size_t files = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(path() / "queries")) {
    CHECK_THAT(driver::read_file(entry.path()), Contains("(check-sat)"));
    ++files;
  }
  CHECK(files == json["goals"].size());
  CHECK_THAT(whyrel({"check", "mixed.rl", "--emit-ir"}).out, Contains("M.down"));
}

TEST_CASE_METHOD(Programs, "a timeout comes with the command that reruns its goal") {
  const Ended ended = whyrel({"verify", "hard.rl", "--timeout", "0.5", "--only", "hard.rl:5"});
  CHECK(ended.status == 1);
  CHECK_THAT(ended.out, Contains("1 goal ran out of time") &&
                            Contains("whyrel verify hard.rl --timeout 1.5 --only M.cubes/assertion/2"));
}

TEST_CASE_METHOD(Programs, "Ctrl-C reports what is known, and is no success") {
  const Ended ended = signal_while_solving(SIGINT);
  CHECK(ended.status == 1);
  const Json json = Json::parse(ended.out);
  CHECK(json["interrupted"] == true);
  CHECK(json["verdict"] == "not-verified");
  CHECK(unproved(json).back()["status"] == "unknown");
}

TEST_CASE_METHOD(Programs, "a crash is an internal error") {
  const Ended ended = signal_while_solving(SIGABRT);
  CHECK(ended.status == 3);
  CHECK(Json::parse(ended.out)["diagnostics"][0]["kind"] == "internal");
}

TEST_CASE_METHOD(Programs, "an odd file under an odd name gives the same goals") {
  std::string wide = "\xFF\xFE";
  for (const char c : std::string(kMixed))
    wide += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c == ' ' ? '\xA0' : c, '\0'};
  write("my caf\xE9, [1]/a b.rl", wide);
  const Json odd = unproved(report({"verify", "my caf\xE9, [1]"}, 1)).at(0);
  const Json clean = unproved(report({"verify", "mixed.rl"}, 1)).at(0);
  CHECK(odd["file"] == "my café, [1]/a b.rl");
  for (const char* key : {"id", "line", "column", "text"}) CHECK(odd[key] == clean[key]);
}

TEST_CASE_METHOD(Programs, "the original's flags work") {
  CHECK(whyrel({"-parse", "ill-typed.rl"}).status == 0);
  CHECK(whyrel({"-type-check", "ill-typed.rl"}).status == 2);
  CHECK(whyrel({"mixed.rl", "-all-exists", "-no-encap", "-no-frame", "-type-check"}).status == 0);
  CHECK_THAT(whyrel({"true.rl", "-locEq", "up"}).out, Contains("meth up") && Contains("requires"));
  const Ended ended = whyrel({"-all-exists", "true.rl", "-o", "out.mlw"});
  CHECK(ended.status == 2);
  CHECK_THAT(ended.err, Contains("no WhyML") && Contains("`whyrel verify --all-exists true.rl`"));
}

TEST_CASE_METHOD(Programs, "bench saves, shards, merges and compares") {
  write("suite/one/case.rl", kTrue);
  write("suite/deep/two/case.rl", kMixed);
  REQUIRE(whyrel({"bench", "suite", "--save", "base.json", "--csv", "cases.csv", "--seeds", "1"}).status == 0);
  CHECK_THAT(read("stdout"), Contains("1 of 2 cases verified") && Contains("0 brittle goals"));
  CHECK_THAT(read("cases.csv"), Contains("\ndeep/two,not-verified,") && Contains("\none,verified,"));
  CHECK(Json::parse(read("base.json"))["cases"][1]["parent_kb"] > 0);
  CHECK_FALSE(fs::exists(path() / "cache"));

  CHECK(whyrel({"bench", "suite", "--shard", "1/2", "--save", "1.json"}).status == 0);
  CHECK(whyrel({"bench", "suite", "--shard", "2/2", "--save", "2.json"}).status == 0);
  const Ended merged = whyrel({"bench", "--merge", "2.json", "1.json", "--baseline", "base.json", "--json", "-"});
  CHECK(merged.status == 0);
  CHECK(Json::parse(merged.out)["cases"].size() == 2);
  CHECK(whyrel({"bench", "--merge", "1.json", "1.json"}).status == 2);
  CHECK(whyrel({"bench", "suite", "--shard", "3/2"}).status == 2);
  CHECK(whyrel({"bench", "suite", "--baseline", "true.rl"}).status == 2);
  CHECK(whyrel({"bench", "true.rl", "--baseline", "base.json"}).status == 2);

  std::string broken = kTrue;
  write("suite/one/case.rl", broken.replace(broken.find("n + 1"), 5, "n - 1"));
  const Ended lost = whyrel({"bench", "suite/one", "--baseline", "base.json", "--junit", "bench.xml"});
  CHECK(lost.status == 1);
  CHECK_THAT(lost.out, Contains("lost proof: M.up/postcondition/1"));
  CHECK_THAT(read("bench.xml"), Contains("failures=\"1\""));
}

TEST_CASE_METHOD(Programs, "the manuals name every flag") {
  const std::string page = driver::read_file(WHYREL_SOURCE_DIR "/docs/command-line.md") +
                           driver::read_file(WHYREL_SOURCE_DIR "/docs/counterexamples.md");
  std::string manual = driver::read_file(WHYREL_SOURCE_DIR "/packaging/whyrel.1.in");
  std::erase(manual, '\\');
  for (const char* command : {"verify", "check", "run", "loceq", "bench"}) {
    const std::string help = whyrel({command, "--help"}).out;
    for (std::size_t at = help.find("--"); at != std::string::npos; at = help.find("--", at + 2)) {
      const std::string flag = help.substr(at, help.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", at) - at);
      INFO(flag);
      CHECK(page.find(flag) != std::string::npos);
      CHECK(manual.find(flag) != std::string::npos);
    }
  }
}

}  // namespace whyrel::test
