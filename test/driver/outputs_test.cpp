// No output harms a file, and none that fails hides the verdict.
#include <fcntl.h>
#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <nlohmann/json.hpp>

#include "smt/workers/descriptor.h"
#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Catch::StartsWith;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

constexpr const char* kProvable = "module M = meth up (n: int) : int ensures { result > n } = result := n + 1 end\n";
constexpr const char* kRefutable = "module N = meth up (n: int) : int ensures { result > n } = result := n end\n";

struct Project : Workplace {
  Project() {
    write("good.rl", kProvable);
    write("bad.rl", kRefutable);
    write("suite/one/case.rl", kProvable);
  }

  // All files below `folder`, but for those that each run leaves.
  std::map<std::string, std::string> files(const std::string& folder = "") const {
    std::map<std::string, std::string> all;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path() / folder)) {
      const std::string name = entry.path().lexically_relative(path() / folder);
      if (name == "stdout" || name == "stderr" || name.starts_with("cache")) continue;
      all[name] = entry.is_regular_file() ? driver::read_file(entry.path()) : "";
    }
    return all;
  }

  void check_refused(const Words& arguments, const std::string& reason) const {
    const auto before = files();
    const Ended ended = whyrel(arguments);
    CAPTURE(arguments);
    CHECK(ended.status == 2);
    CHECK_THAT(ended.err + ended.out, Contains(reason) && !Contains("verified") && !Contains("accepted"));
    CHECK(files() == before);
  }

  Json sarif_run(Words arguments) const {
    arguments.insert(arguments.end(), {"--sarif", "found.sarif"});
    whyrel(arguments);
    return Json::parse(read("found.sarif")).at("runs").at(0);
  }
};

Words every_output() {
  return {"verify --html",       "verify --sarif",    "verify --emit-smt", "check --sarif",
          "-type-check --sarif", "-parse --sarif",    "bench --save",      "bench --json",
          "bench --csv",         "bench --goals-csv", "bench --junit"};
}

Words command_line(const std::string& command_and_flag, const std::string& output, const std::string& input) {
  const std::size_t space = command_and_flag.find(' ');
  return {command_and_flag.substr(0, space), command_and_flag.substr(space + 1), output, input};
}

}  // namespace

TEST_CASE_METHOD(Project, "no output may be a source, an input under any name, or a flag") {
  write("program/main.rl", "interface I = import theory T end");
  write("program/t.mlw", "module T end");
  write("plain.txt", kProvable);
  fs::create_symlink("good.rl", path() / "soft");
  fs::create_symlink("new.rl", path() / "dangling");
  fs::create_hard_link(path() / "program/main.rl", path() / "hard");
  fs::create_hard_link(path() / "program/t.mlw", path() / "hard-theory");
  for (const std::string& output : every_output()) {
    check_refused(command_line(output, "bad.rl", "good.rl"), "source file");
    check_refused(command_line(output, "NEW.Rl", "good.rl"), "source file");
    check_refused(command_line(output, "new.MLW", "good.rl"), "theory");
    check_refused(command_line(output, "--strict", "good.rl"), "looks like a flag");
    check_refused(command_line(output, "–strict", "good.rl"), "looks like a flag");
    check_refused(command_line(output, "", "good.rl"), "empty");
    check_refused(command_line(output, "suite/../plain.txt", "plain.txt"), "the input `plain.txt`");
    check_refused(command_line(output, "soft", "good.rl"), "the input `good.rl`");
    check_refused(command_line(output, "soft", "bad.rl"), "source file");
    check_refused(command_line(output, "dangling", "good.rl"), "source file");
    check_refused(command_line(output, "hard", "program"), "the input `program/main.rl`");
    check_refused(command_line(output, "hard-theory", "program/main.rl"), "the input `program/t.mlw`");
    check_refused(command_line(output, "program", "program"), "an input");
  }
}

TEST_CASE_METHOD(Project, "no other flag swallows a source file") {
  check_refused({"verify", "-L", "bad.rl", "good.rl"}, "source file");
  check_refused({"-type-check", "-o", "bad.rl", "good.rl"}, "source file");
  check_refused({"verify", "--html", "bad.rl", "good.rl", "--html", "page.html"}, "source file");
  CHECK(whyrel({"-type-check", "good.rl", "-o", "good.mlw"}).status == 0);
}

TEST_CASE_METHOD(Project, "an output that cannot be written is refused before any work") {
  for (const std::string& output : every_output()) {
    for (const std::string& place : Words{"good.rl/below", "/proc/whyrel/out", "new/" + std::string(300, 'x')}) {
      check_refused(command_line(output, place, "good.rl"), "cannot write");
    }
  }
  check_refused({"verify", "good.rl", "--sarif", "fine.sarif", "--html", "suite"}, "Is a directory");
  check_refused({"verify", "good.rl", "--html", "new/"}, "Is a directory");
  CHECK_FALSE(fs::exists(path() / "cache"));
}

TEST_CASE_METHOD(Project, "two outputs cannot share a place") {
  fs::create_symlink("out", path() / "alias");
  fs::create_hard_link(write("old", "kept"), path() / "twin");
  for (const Words& flags : std::vector<Words>{{"--sarif", "out", "--html", "./out"},
                                               {"--sarif", "out", "--html", "alias"},
                                               {"--sarif", "old", "--html", "twin"},
                                               {"--sarif", "out", "--html", "out/page"},
                                               {"--html", "out", "--emit-smt", "out/"},
                                               {"--html", "out/1.smt2", "--emit-smt", "out"},
                                               {"--sarif", "-", "--html", "-"},
                                               {"--json", "--sarif", "/dev/stdout"}}) {
    Words arguments{"verify", "good.rl"};
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    check_refused(arguments, "cannot both write");
  }
  check_refused({"bench", "suite", "--csv", "out", "--junit", "out"}, "cannot both write");
  CHECK(whyrel({"verify", "good.rl", "--emit-smt", "out", "--html", "out/page.html"}).status == 0);
  CHECK(
      whyrel({"verify", "good.rl", "--emit-smt", "/dev/null", "--html", "/dev/null", "--sarif", "/dev/null"}).status ==
      0);
  CHECK(fs::is_character_file("/dev/null"));
}

TEST_CASE_METHOD(Project, "an input that only the run discovers is not written either") {
  write("main.rl", "interface I = import theory T end");
  write("t.mlw", "module T use below.u.U end");
  write("below/kept.txt", "module U end");
  fs::create_symlink("kept.txt", path() / "below/u.mlw");
  CHECK(whyrel({"check", "main.rl", "--sarif", "below/kept.txt"}).status == 2);
  CHECK(read("below/kept.txt") == "module U end");

  fs::create_directory(path() / "queries");
  fs::create_symlink("../good.rl", path() / "queries/0001-M.up-postcondition-1.smt2");
  check_refused({"verify", "good.rl", "--emit-smt", "queries"}, "the input `good.rl`");
}

TEST_CASE_METHOD(Project, "a dash is standard output, and the report then goes to standard error") {
  const std::string name = GENERATE("-", "/dev/stdout");
  const Ended sarif = whyrel({"verify", "bad.rl", "--sarif", name, "--emit-ir"});
  CHECK(sarif.status == 1);
  CHECK(Json::parse(sarif.out).at("version") == "2.1.0");
  CHECK_THAT(sarif.err, Contains("not verified"));
  CHECK_THAT(whyrel({"verify", "good.rl", "--html", name}).out,
             StartsWith("<!DOCTYPE") && Catch::EndsWith("</html>\n"));
  CHECK_THAT(whyrel({"verify", "good.rl", "bad.rl", "--emit-smt", name}).out,
             StartsWith("; ") && Contains("(check-sat)\n(reset)\n") && Catch::EndsWith("(check-sat)\n"));
  CHECK_THAT(whyrel({"bench", "suite", "--csv", name}).out, StartsWith("case,") && !Contains("1 of 1"));
  CHECK_FALSE(fs::exists(path() / "-"));
}

TEST_CASE_METHOD(Project, "a pipe stays a pipe, a link a link, and a private file private") {
  REQUIRE(mkfifo((path() / "pipe").c_str(), S_IRWXU) == 0);
  const smt::Descriptor reader(open((path() / "pipe").c_str(), O_RDONLY | O_NONBLOCK));
  fs::permissions(write("site/page.html", "old"), fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("site/page.html", path() / "link");
  REQUIRE(whyrel({"verify", "good.rl", "--sarif", "pipe", "--html", "link"}).status == 0);
  char first = 0;
  CHECK(::read(reader.get(), &first, 1) == 1);
  CHECK(first == '{');
  CHECK(fs::is_fifo(path() / "pipe"));
  CHECK(fs::is_symlink(path() / "link"));
  CHECK_THAT(read("site/page.html"), StartsWith("<!DOCTYPE"));
  CHECK(fs::status(path() / "site/page.html").permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(files("site").size() == 1);
}

TEST_CASE_METHOD(Project, "permissions decide what may be written, and a rename does not get round them") {
  const auto as_ordinary_user = [] { prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE); };
  fs::permissions(write("frozen.html", "old"), fs::perms::owner_read);
  write("locked/page.html", std::string(100'000, 'x'));
  fs::permissions(path() / "locked", fs::perms::owner_read | fs::perms::owner_exec);
  for (const char* page : {"frozen.html", "locked/new.html"}) {
    const Ended ended = whyrel({"verify", "good.rl", "--html", page}, as_ordinary_user);
    CHECK_THAT(ended.err, Contains("Permission denied"));
    CHECK(ended.out.empty());
  }
  CHECK(read("frozen.html") == "old");
  CHECK(whyrel({"verify", "good.rl", "--html", "locked/page.html"}, as_ordinary_user).status == 0);
  CHECK_THAT(read("locked/page.html"), StartsWith("<!DOCTYPE") && Catch::EndsWith("</html>\n"));
  fs::permissions(path() / "locked", fs::perms::owner_all);
}

TEST_CASE_METHOD(Project, "a write that fails keeps the old file, and does not hide the verdict") {
  write("page.html", "old");
  const auto before = files();
  const Ended ended = whyrel({"verify", "good.rl", "--html", "page.html"}, limited(RLIMIT_FSIZE, 1000));
  CHECK(ended.status == 2);
  CHECK_THAT(ended.out, StartsWith("verified: "));
  CHECK_THAT(ended.err, Contains("cannot write `page.html`"));
  CHECK(files() == before);

  for (const char* flag : {"--html", "--sarif", "--emit-smt"}) {
    const Ended failed = whyrel({"verify", "bad.rl", "--json", flag, "/dev/full"});
    CHECK(failed.status == 1);
    CHECK(Json::parse(failed.out).at("verdict") == "not-verified");
    CHECK_THAT(Json::parse(failed.out).at("diagnostics").dump(), Contains("No space left"));
  }

  const auto full_output = [] { dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO); };
  CHECK_THAT(whyrel({"verify", "bad.rl"}, full_output).err, Contains("not verified: ") && Contains("No space left"));
  const auto closed_pipe = [] {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) == 0 && dup2(ends[1], STDOUT_FILENO) >= 0) close(ends[0]);
  };
  CHECK_THAT(whyrel({"verify", "bad.rl", "--sarif", "-"}, closed_pipe).err, Contains("not verified: "));
}

TEST_CASE_METHOD(Project, "a baseline is replaced only by a good run") {
  for (const char* name : {"two", "three"}) write(std::string("suite/") + name + "/case.rl", kProvable);
  REQUIRE(whyrel({"bench", "suite", "--save", "base.json"}).status == 0);
  const std::string baseline = read("base.json");
  const auto check_kept = [&](const Ended& ended, int status, const char* reason) {
    CHECK(ended.status == status);
    CHECK_THAT(ended.out, Contains(" verified in "));
    CHECK_THAT(ended.err, Contains(reason));
    CHECK(read("base.json") == baseline);
  };
  SECTION("the write fails") {
    check_kept(whyrel({"bench", "suite", "--save", "base.json"}, limited(RLIMIT_FSIZE, 600)), 2, "cannot write");
  }
  SECTION("nothing was compared") {
    check_kept(whyrel({"bench", "good.rl", "--baseline", "base.json", "--save", "base.json"}), 2, "none of these");
  }
  SECTION("a case is rejected") {
    write("suite/one/case.rl", "module");
    check_kept(whyrel({"bench", "suite", "--save", "base.json"}), 2, "`one` is rejected");
    for (int run = 0; run < 2; ++run) CHECK(whyrel({"bench", "suite", "--save", "new.json"}).status == 0);
  }
  SECTION("a case ends in an internal error") {
    Json part = Json::parse(baseline);
    part["cases"][0]["verdict"] = "error";
    write("part.json", part.dump());
    check_kept(whyrel({"bench", "--merge", "part.json", "--save", "base.json", "--junit", "bench.xml"}), 3,
               "internal error");
    CHECK_THAT(read("bench.xml"), Contains("errors=\"1\""));
  }
  SECTION("it is the baseline of a run that regressed") {
    write("suite/one/case.rl", kRefutable);
    check_kept(whyrel({"bench", "suite", "--baseline", "base.json", "--save", "base.json"}), 1, "regressions");
  }
  SECTION("another output names it") {
    check_refused({"bench", "suite", "--baseline", "base.json", "--csv", "base.json"}, "an input");
    check_refused({"bench", "--merge", "base.json", "--save", "base.json"}, "an input");
  }
  SECTION("the run is good") {
    write("suite/four/case.rl", kProvable);
    CHECK(whyrel({"bench", "suite", "--baseline", "base.json", "--save", "base.json"}).status == 0);
    CHECK(Json::parse(read("base.json")).at("cases").size() == 4);
  }
}

TEST_CASE_METHOD(Project, "--emit-smt writes the same files with a warm cache") {
  write("lists.rl", R"(interface LISTS =
  class Node { next: Node }
  inductive has_length(p: Node, n: int) =
    | at_end : has_length(null, 0)
    | at_node : forall p: Node, n: int. has_length(p.next, n) -> has_length(p, n + 1)
  lemma natural : forall p: Node?, n: int. has_length(p, n) -> n >= 0
end)");
  CHECK_THAT(whyrel({"verify", "lists.rl", "--json", "--emit-smt", "cold"}).out, Contains("\"alternative\": 1"));
  CHECK_THAT(whyrel({"verify", "lists.rl", "--json", "--emit-smt", "warm"}).out, Contains("\"cached\": true"));
  CHECK(files("cold") == files("warm"));
}

TEST_CASE_METHOD(Project, "every SARIF result has a location, and a run that could not start says so") {
  write("bare.rl", "interface I = end");
  write("ill.rl", "module");
  const auto [arguments, file, ran] = GENERATE(table<Words, std::string, bool>({
      {{"verify", "bare.rl"}, "bare.rl", true},
      {{"verify", "suite/one", "--no-encap", "--no-frame", "bad.rl"}, "", true},
      {{"check", "ill.rl"}, "ill.rl", true},
      {{"verify", "good.rl", "absent.rl"}, "absent.rl", false},
      {{"verify", "suite/one", "--only", "nothing"}, "suite/one/case.rl", false},
      {{"verify", "good.rl", "--html", "/dev/full"}, "good.rl", false},
  }));
  CAPTURE(arguments);
  const Json run = sarif_run(arguments);
  CHECK(run.at("invocations").at(0).at("executionSuccessful") == ran);
  REQUIRE_FALSE(run.at("results").empty());
  for (const Json& result : run.at("results")) {
    const Json& place = result.at("locations").at(0).at("physicalLocation");
    CHECK(place.at("region").at("startLine") >= 1);
    CHECK_THAT(place.at("artifactLocation").at("uri"), Contains(file) && Catch::EndsWith(".rl"));
  }
}

TEST_CASE_METHOD(Project, "the cache is private, and never at a relative path") {
  const auto environment = [&](const char* cache, const std::string& home) {
    return [=] {
      umask(0);
      setenv("XDG_CACHE_HOME", cache, 1);
      setenv("HOME", home.c_str(), 1);
    };
  };
  const auto before = files();
  REQUIRE(whyrel({"verify", "good.rl"}, environment("relative", "also-relative")).status == 0);
  CHECK(files() == before);
  REQUIRE(whyrel({"verify", "good.rl"}, environment("relative", path())).status == 0);
  CHECK(fs::status(path() / ".cache").permissions() == fs::perms::owner_all);
  CHECK(fs::status(path() / ".cache/whyrel").permissions() == fs::perms::owner_all);

  fs::create_directories(path() / "cache/whyrel");
  for (const char* folder : {"cache", "cache/whyrel"}) fs::permissions(path() / folder, fs::perms::all);
  REQUIRE(whyrel({"verify", "good.rl"}).status == 0);
  CHECK(fs::status(path() / "cache").permissions() == fs::perms::all);
  CHECK(fs::status(path() / "cache/whyrel").permissions() == fs::perms::owner_all);
}

}  // namespace whyrel::test
