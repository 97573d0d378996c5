// `auto`, `whyrel infer` and `whyrel equiv` in the real binary.
#include <catch2/catch.hpp>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <thread>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

constexpr const char* kWalk = R"(/* Déjà vu. */
module M =
  class Node { item: int; next: Node }
  meth sum(p: Node?, r: rgn) : int
    requires { p in r /\ r`next subset r }   // closed
    effects { rd r`any }
  = while p <> null do
      result += p.item; /* one more */
      p := p.next
    done
end

bimodule B (M | M) =
  meth sum(p: Node?, r: rgn) : int
    requires { Agree p /\ Agree r /\ Agree r`any /\ Both (p in r /\ r`next subset r) }
    ensures { Agree result }
  = auto // found
end
)";

// True, since no sum of two positive cubes is a cube, and beyond the solvers.
constexpr const char* kHard =
    R"(module A = meth m(a: int, b: int, c: int) : int = while a > c do a -= 1 done; result := 1 end
module B =
  meth m(a: int, b: int, c: int) : int
  = while a > c do a -= 1 done; if a <= 0 || b <= 0 || a * a * a + b * b * b <> c * c * c then result := 1 end
end
bimodule Same (A | B) =
  meth m(a: int, b: int, c: int) : int requires { Agree a /\ Agree b /\ Agree c } ensures { Agree result } = auto
end
)";

std::string replaced(std::string text, std::string_view before, std::string_view after) {
  REQUIRE(text.find(before) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(before, at)) != std::string::npos; at += after.size())
    text.replace(at, before.size(), after);
  return text;
}

std::string in_utf16(std::string_view latin1) {
  std::string bytes = "\xFF\xFE";
  for (const char c : latin1) bytes += {c, '\0'};
  return bytes;
}

struct Inferring : Workplace {
  Json report(Words arguments, int status) const {
    arguments.insert(arguments.begin() + 1, "--json");
    const Ended ended = whyrel(arguments);
    INFO(ended.out << ended.err);
    REQUIRE(ended.status == status);
    return Json::parse(ended.out);
  }

  std::string after_writing(const std::string& bytes) const {
    write("walk.rl", bytes);
    const Ended ended = whyrel({"infer", "--write", "walk.rl"});
    INFO(ended.err);
    REQUIRE(ended.status == 0);
    return read("walk.rl");
  }

  fs::path cached_proof() const {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path())) {
      if (entry.path().parent_path().filename() == "inferred.v1") return entry.path();
    }
    return {};
  }

  // The status of each method.
  Json compare(const std::string& old_text, const std::string& new_text, int status) const {
    write("old.rl", old_text);
    write("new.rl", new_text);
    const Json whole = report({"equiv", "old.rl", "new.rl", "--timeout", "2"}, status);
    Json statuses = Json::object();
    for (const Json& method : whole.at("methods")) statuses[method.at("name").get<std::string>()] = method.at("status");
    return statuses;
  }
};

Json open_goal(const Json& report) {
  const Json& goals = report.at("goals");
  const auto is_open = [](const Json& goal) { return goal.at("status") != "proved"; };
  REQUIRE(std::ranges::count_if(goals, is_open) == 1);
  return *std::ranges::find_if(goals, is_open);
}

}  // namespace

TEST_CASE_METHOD(Inferring, "infer writes a short proof that verifies by itself, and keeps the rest") {
  const std::string written = after_writing(kWalk);
  CHECK(written == replaced(replaced(kWalk, "null do\n", "null do\n      invariant { p in r }\n"), "auto",
                            R"(While p <> null | p <> null do
      invariant { Agree result /\ Agree p /\ [> p in r |> }
      |_ result += p.item; p := p.next _|
    done)"));
  const Json again = report({"verify", "--strict", "walk.rl"}, 0);
  CHECK(again.at("inferred").empty());
  CHECK_THAT(whyrel({"infer", "walk.rl"}).err, Contains("nothing to infer"));
}

TEST_CASE_METHOD(Inferring, "infer prints a diff that patch applies, and the same one each time") {
  const std::string expected = after_writing(kWalk);
  write("walk.rl", kWalk);
  const Ended first = whyrel({"infer", "--no-cache", "walk.rl"});
  CHECK(first.status == 0);
  CHECK(read("walk.rl") == kWalk);
  CHECK(whyrel({"infer", "--no-cache", "-j", "1", "walk.rl"}).out == first.out);
  write("change.diff", first.out);
  REQUIRE(std::system(("cd '" + path().string() + "' && patch -s -p0 < change.diff").c_str()) == 0);
  CHECK(read("walk.rl") == expected);
}

TEST_CASE_METHOD(Inferring, "infer keeps a file's encoding and line ends") {
  const std::string expected = after_writing(kWalk);
  const auto as_latin1 = [](const std::string& text) { return replaced(replaced(text, "é", "\xE9"), "à", "\xE0"); };
  const auto on_windows = [](const std::string& text) { return replaced(text, "\n", "\r\n"); };
  CHECK(after_writing("\xEF\xBB\xBF" + on_windows(kWalk)) == "\xEF\xBB\xBF" + on_windows(expected));
  CHECK(after_writing(as_latin1(kWalk)) == as_latin1(expected));
  CHECK(after_writing(in_utf16(as_latin1(on_windows(kWalk)))) == in_utf16(as_latin1(on_windows(expected))));
}

TEST_CASE_METHOD(Inferring, "an `invariant auto` that needs nothing goes with its line") {
  const std::string plain =
      "module M =\n  meth m(n: int) ensures { true }\n  = while n > 0 do\n      n -= 1\n    done\nend\n";
  const std::string asking = replaced(plain, "do\n", "do\n      invariant auto\n");
  CHECK(after_writing(asking) == plain);
  CHECK_THAT(after_writing(replaced(asking, "auto", "/* why */ auto")),
             Contains("/* why */") && !Contains("invariant"));
  CHECK(after_writing(replaced(asking, "\n", "\r\n")) == replaced(plain, "\n", "\r\n"));
}

TEST_CASE_METHOD(Inferring, "a report points into the user's text") {
  write("walk.rl", replaced(kWalk, "do\n      result += p.item;", "do result += p.item; assert { result < 0 };\n"));
  const Json whole = report({"verify", "walk.rl"}, 1);
  const Json goal = open_goal(whole);
  CHECK(goal.at("text") == "result < 0");
  CHECK(goal.at("line") == 7);
  CHECK(goal.at("column") == 42);
  CHECK(goal.at("counterexample").at("kind") == "run");
  CHECK(whole.at("inferred").at(0).at("line") == 17);
}

TEST_CASE_METHOD(Inferring, "a cached proof is used, and is checked again") {
  write("walk.rl", kWalk);
  const auto is_cached = [&] { return report({"verify", "walk.rl"}, 0).at("inferred").at(0).at("cached") == true; };
  CHECK_FALSE(is_cached());
  CHECK(is_cached());
  const std::string entry = driver::read_file(cached_proof());
  const std::string damaged =
      GENERATE_REF(replaced(entry, "Agree p", "true"), replaced(entry, "While p", "Assume { false }; While p"),
                   replaced(entry, "+= p.item", "+= 1"), replaced(entry, "edit 0", "edit 9"),
                   entry.substr(0, entry.size() / 2), std::string("end"));
  driver::write_file(cached_proof(), damaged);
  CHECK_FALSE(is_cached());
  CHECK(driver::read_file(cached_proof()) == entry);
}

TEST_CASE_METHOD(Inferring, "a search that gives up is unknown, and shows its closest attempt") {
  write("gap.rl", R"(module A = meth m(n: int) : int = havoc result end
module B = meth m(n: int) : int = var d: int in havoc d; result := d + d end
bimodule Same (A | B) = meth m(n: int) : int ensures { Agree result } = auto end
)");
  const Json goal = open_goal(report({"verify", "--all-exists", "gap.rl"}, 1));
  CHECK(goal.at("id") == "Same.m/inference/1");
  CHECK(goal.at("status") == "unknown");
  CHECK_FALSE(goal.contains("counterexample"));
  CHECK_THAT(goal.at("closest_attempt").get<std::string>(), Contains("HavocR d"));
  CHECK_THAT(goal.at("related").at(0).at("message").get<std::string>(), Contains("does not show"));
  CHECK(whyrel({"infer", "--write", "--all-exists", "gap.rl"}).status == 1);
  CHECK_THAT(read("gap.rl"), Contains("= auto"));
}

TEST_CASE_METHOD(Inferring, "the search obeys its timeout and Ctrl-C") {
  write("hard.rl", kHard);
  const Ended timed = whyrel({"verify", "hard.rl", "--infer-timeout", "0.5"});
  CHECK(timed.status == 1);
  CHECK_THAT(timed.out, Contains("unknown: the search ran out of time"));

  const pid_t process = start({"verify", "hard.rl", "--json", "-v", "--infer-timeout", "9999"});
  for (int tries = 0; tries < 3000 && read("stderr").find("alignment 1") == std::string::npos; ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  kill(process, SIGINT);
  const Ended stopped = finish(process);
  CHECK(stopped.status == 1);
  CHECK(Json::parse(stopped.out).at("interrupted") == true);
}

TEST_CASE_METHOD(Inferring, "equiv on the ledger") {
  const fs::path ledger = fs::path(WHYREL_SOURCE_DIR) / "benchmarks/equiv_ledger";
  const Json same = report({"equiv", ledger / "old", ledger / "new"}, 0);
  CHECK(same.at("verdict") == "equivalent");
  CHECK(same.at("methods").size() == 4);
  CHECK(same.at("only_new") == Json{"Ledger.least", "Ledger.record"});

  write("slip.rl", replaced(driver::read_file(ledger / "new/ledger.rl"), "amount <= 100", "amount < 100"));
  const Ended slip = whyrel({"equiv", ledger / "old", "slip.rl"});
  CHECK(slip.status == 1);
  CHECK_THAT(slip.out, Contains("Ledger.fee: different") && Contains("Ledger.pay: different") &&
                           Contains("Ledger.cap: equivalent") && Contains("amount") && Contains("100"));
}

TEST_CASE_METHOD(Inferring, "equiv takes the old precondition, and all that either version writes") {
  const std::string old_text = R"(module M =
  public g: int
  predicate ok(n: int) = n > 0
  meth narrow(n: int) : int requires { ok(n) } = result := n
  meth wide(n: int) : int requires { ok(n) } = result := n
  meth writes(n: int) = skip
  meth faults(n: int) : int = result := 1
  meth signed(n: int) : int = result := n
end)";
  const std::string new_text = R"(module M =
  public g: int
  predicate ok(n: int) = n > 5
  meth narrow(n: int) : int = result := if n > 0 then n else 0 end
  meth wide(n: int) : int requires { ok(n) } = result := if n > 5 then n else 0 end
  meth writes(n: int) effects { wr g } = g := n
  meth faults(n: int) : int requires { n <> 0 } = result := n / n
  meth signed(n: bool) : int = result := 0
end)";
  CHECK(compare(old_text, new_text, 1) == Json{{"M.narrow", "equivalent"},
                                               {"M.wide", "different"},
                                               {"M.writes", "different"},
                                               {"M.faults", "different"},
                                               {"M.signed", "undecided"}});
}

TEST_CASE_METHOD(Inferring, "equiv counts a write in a region of any form") {
  const auto version = [](const std::string& rest) {
    return "module M = class K { v: int; nx: K } meth f(a: K, b: bool) requires { a.nx <> null /\\ a.nx.nx <> null } " +
           rest + " end";
  };
  const std::string writing =
      version(GENERATE(as<std::string>{}, "effects { rd a.nx, a.nx.nx; wr a.nx.nx.v } = if b then a.nx.nx.v := 42 end",
                       "effects { wr alloc`v } = if b then a.v := 42 end"));
  CHECK(compare(version("= skip"), writing, 1).at("M.f") == "different");
  CHECK(compare(writing, version("= skip"), 1).at("M.f") == "different");
  CHECK(compare(writing, writing, 0).at("M.f") == "equivalent");
}

TEST_CASE_METHOD(Inferring, "equiv counts a write through an array's element") {
  const std::string start =
      "module M = class K { v: int } class Row { length: int; slots: K array } "
      "meth f(a: Row) requires { a.length > 0 /\\ a[0] <> null } ";
  const std::string writing = start + "effects { rd {a}`any; wr {a[0]}`v } = var k: K in k := a[0]; k.v := 42 end";
  CHECK(compare(start + "= skip end", writing, 1).at("M.f") == "different");
}

TEST_CASE_METHOD(Inferring, "equiv does not trust effects that are wrong") {
  const std::string reading = "module M = public g: int meth f() : int = result := g end";
  CHECK(compare(reading, reading, 1).at("M.f") == "undecided");
  CHECK(compare("module M = public g: int meth f() = skip end", "module M = public g: int meth f() = g := 1 end", 1)
            .at("M.f") != "equivalent");
}

TEST_CASE_METHOD(Inferring, "equiv keeps the meaning of each version's names") {
  const std::string old_text = "module M = meth f(a: int array) : int = result := length(a) end";
  CHECK(compare(old_text, replaced(old_text, "meth", "extern length(int array) : int meth"), 1).at("M.f") ==
        "undecided");
  const std::string reading = "module M = meth f(a: int array) : int = result := get(a, 0) end";
  CHECK(compare(replaced(reading, "meth", "extern get(int array, int) : int meth"), reading, 1).at("M.f") !=
        "equivalent");
  const std::string odd = R"(module M =
  class K { v: int }
  predicate old(n: int) = n > 0
  meth f(a: K) effects { wr a.v } = a.v := 1
end
bimodule B (M | M) = end
module /* module */ H = end)";
  CHECK(compare(odd, odd, 0).at("M.f") == "equivalent");
}

TEST_CASE_METHOD(Inferring, "equiv judges a caller by what its helpers do") {
  const std::string old_text =
      "module M =\n  meth h(n: int) : int = result := n\n  meth m(n: int) : int = if n > 0 then result := h(n) "
      "end\nend";
  CHECK(compare(old_text, replaced(old_text, "result := n\n", "result := if n < 0 then 0 else n end\n"), 1) ==
        Json{{"M.h", "different"}, {"M.m", "equivalent"}});
  // The helper's spec is false, though too seldom for a sample to show it.
  const std::string lying =
      replaced(old_text, "int = result := n\n",
               "int ensures { result = n } = result := if n * n = 1522756 + n - 1234 then 0 else n end\n");
  CHECK(compare(old_text, lying, 1).at("M.m") != "equivalent");
}

TEST_CASE_METHOD(Inferring, "equiv does not take a new invariant or a new theory for granted") {
  const std::string old_text =
      "interface I = public g: int boundary { g } meth m() : int effects { rd g } end\nmodule M : I = meth m() : int = "
      "result := g end";
  CHECK(compare(old_text, old_text, 0) == Json{{"M.m", "equivalent"}});

  const std::string client = "\nmodule C = import I meth f() : int effects { rd g } = result := m() end";
  const std::string assuming =
      replaced(old_text, "meth m() : int = result := g", "private invariant zero = g = 0 meth m() : int = result := 0");
  CHECK(compare(old_text + client, assuming + client, 1) == Json{{"M.m", "undecided"}, {"C.f", "undecided"}});

  for (const std::string version : {"1", "2"}) {
    write(version + "/m.rl",
          "module M = import theory T extern f(int) : int meth m(n: int) : int = result := f(n) end");
    write(version + "/t.mlw", "module T use int.Int let function f (n: int) : int = n + " + version + " end");
  }
  CHECK(report({"equiv", "1", "1"}, 0).at("verdict") == "equivalent");
  CHECK(report({"equiv", "1", "2"}, 1).at("verdict") == "undecided");
}

TEST_CASE_METHOD(Inferring, "equiv rejects what it cannot read, and fails where nothing is compared") {
  CHECK(compare("module M = meth a() = skip end", "module M = meth b() = skip end", 1).empty());
  write("bad.rl", "module M = meth a() = 1 end");
  const Json bad = report({"equiv", "old.rl", "bad.rl"}, 2);
  CHECK(bad.at("verdict") == "rejected");
  CHECK(bad.at("diagnostics").at(0).at("file") == "bad.rl");
  CHECK(whyrel({"equiv", "old.rl", "missing.rl"}).status == 2);
}

}  // namespace whyrel::test
