// The language server, and `--watch`.
#include <catch2/catch.hpp>
#include <chrono>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "test/driver/editor.h"

namespace whyrel::test {
namespace {

using Catch::Contains;
using Catch::Equals;
using Catch::StartsWith;
using Json = nlohmann::json;

constexpr const char* kTwoMethods = R"(module M =
  meth up (n: int) : int
    ensures { result > n }
  = result := n + 1;
  meth down (n: int) : int
    ensures { result <= n /\ result < n }
  = result := n - 1;
end
)";

// The first method is true, and beyond both solvers.
constexpr const char* kHardThenEasy = R"(/* flags: --timeout 1000 */
module M =
  meth cubes (a: int, b: int, c: int)
    requires { a > 0 /\ b > 0 /\ c > 0 }
  = assert { a * a * a + b * b * b <> c * c * c };
  meth up (n: int) : int
    ensures { result > n }
  = result := n + 1;
end
)";

constexpr const char* kTwoAutos = R"(module A =
  meth f (n: int) : int = var i: int in while i < n do result := result + 2; i := i + 1 done
  meth g (n: int) : int = result := n + n
end
bimodule B (A | A) =
  meth f (n: int | n: int) : (int | int) requires { Agree n } ensures { Agree result }
  = auto
  meth g (n: int | n: int) : (int | int) requires { Agree n } ensures { Agree result }
  = auto
end
)";

std::string replaced(std::string text, const std::string& old, const std::string& put) {
  return text.replace(text.find(old), old.size(), put);
}

int error_of(const Json& response) { return response.at("error").at("code"); }

void pause_until(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 15000 && !condition(); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  REQUIRE(condition());
}

std::vector<pid_t> children_of(pid_t parent) {
  std::vector<pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    std::string line;
    std::getline(std::ifstream(entry.path() / "stat"), line);
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    char state = 0;
    pid_t its_parent = 0;
    if (fields >> state >> its_parent && its_parent == parent && state != 'Z') children.push_back(std::stoi(line));
  }
  return children;
}

}  // namespace

TEST_CASE_METHOD(Editor, "the server keeps to the protocol's life cycle") {
  CHECK(error_of(ask("textDocument/hover", Json::object())) == -32002);
  CHECK(initialize()["capabilities"]["positionEncoding"] == "utf-16");
  CHECK(error_of(ask("initialize", Json::object())) == -32600);
  SECTION("with a shutdown") {
    CHECK(ask("shutdown", nullptr).at("result").is_null());
    CHECK(error_of(ask("textDocument/hover", Json::object())) == -32600);
    notify("exit", nullptr);
    CHECK(exit_status() == 0);
  }
  SECTION("with none") {
    notify("exit", nullptr);
    CHECK(exit_status() == 1);
  }
  SECTION("when its input ends") { CHECK(exit_status() == 1); }
}

TEST_CASE_METHOD(Editor, "the server refuses a bad message, and goes on") {
  initialize();
  for (const std::string& bytes : {framed("{"), framed(std::string(5000, '[')), std::string("Length: 2\r\n\r\n{}"),
                                   std::string("Content-Length: -1\r\n\r\n")}) {
    send_bytes(bytes);
    CHECK(error_of(response(nullptr)) == -32700);
  }
  for (const char* body : {"[]", "7", R"({"jsonrpc": "2.0", "id": [], "method": "shutdown"})"}) {
    send_bytes(framed(body));
    CHECK(error_of(response(nullptr)) == -32600);
  }
  notify("textDocument/didOpen", 3);
  notify("$/unheardOf", nullptr);
  CHECK(error_of(ask("unheard/of", nullptr)) == -32601);
  CHECK(error_of(ask("textDocument/hover", nullptr)) == -32602);
  open("a.rl", kTwoMethods);
  CHECK(error_of(ask("textDocument/hover",
                     {{"textDocument", {{"uri", uri("a.rl")}}}, {"position", position(-1, 0)}})) == -32602);
  CHECK(query("hover", "a.rl", {{"position", position(900, 900)}}).is_null());

  const Json late{{"jsonrpc", "2.0"}, {"id", "late"}, {"method", "textDocument/codeLens"}};
  const Json cancel{{"jsonrpc", "2.0"}, {"method", "$/cancelRequest"}, {"params", {{"id", "late"}}}};
  send_bytes(framed(late.dump()) + framed(cancel.dump()));
  CHECK(error_of(response("late")) == -32800);
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
}

TEST_CASE_METHOD(Editor, "the server verifies the buffer and not the file") {
  const std::string name = "%C3%A9t%c3%a9%20%231.rl";
  write("été #1.rl", "nonsense");
  initialize();
  open(name, kTwoMethods);
  CHECK_THAT(wait_for_verdict(), StartsWith("verified: 3 goals"));
  CHECK(diagnostics(name) == Json::array());
  CHECK(lenses(name) == std::map<int, std::string>{{1, "verified: 1 goal proved"}, {4, "verified: 2 goals proved"}});

  // Two units for the emoji, and one for a joiner that whyrel does not count.
  change(name, {{"range", range(5, 0, 0)}, {"text", "/*\U0001F600\u200D*/"}});
  change(name, {{"range", range(6, 18, 19)}, {"text", "0"}});
  while (!wait_for_verdict().starts_with("not verified")) {
  }
  REQUIRE(diagnostics(name).size() == 1);
  const Json failure = diagnostics(name)[0];
  CHECK(failure["range"] == range(5, 36, 46));
  CHECK(failure["code"] == "M.down/postcondition/2");
  CHECK_THAT(failure["message"], Contains("counterexample"));
  CHECK(lenses(name).at(4) == "not verified: 1 of 2 goals proved");
  CHECK(query("definition", name, {{"position", position(5, 45)}})[0]["range"] == range(4, 13, 14));

  change(name, {{"text", replaced(kTwoMethods, "n + 1", "true")}});
  CHECK_THAT(wait_for_verdict(), StartsWith("rejected"));
  CHECK(diagnostics(name).at(0)["code"] == "type");
  CHECK_THAT(lenses(name).at(4), StartsWith("not verified"));

  notify("textDocument/didClose", {{"textDocument", {{"uri", uri(name)}}}});
  wait_until([&] { return diagnostics(name).empty(); });
}

TEST_CASE_METHOD(Editor, "a conjunct within a predicate is a related place") {
  initialize();
  open("a.rl",
       "module M =\n  predicate small(n: int) = 0 <= n /\\ n < 9\n  meth m() : int ensures { result <> 3 /\\ "
       "small(result) }\n  = result := 9\nend\n");
  wait_for_verdict();
  const Json failure = diagnostics("a.rl").at(0);
  CHECK(failure["range"] == range(2, 42, 55));
  CHECK(failure["relatedInformation"][0]["location"]["range"] == range(1, 38, 43));
}

TEST_CASE_METHOD(Editor, "the edited method comes first, and a newer edit ends the older work") {
  initialize({{"flags", {"-j", "1"}}});
  open("a.rl", kHardThenEasy);
  change("a.rl", {{"text", replaced(kHardThenEasy, "n + 1", "n - 1")}});
  wait_until([&] { return diagnostics("a.rl").dump().find("counterexample") != std::string::npos; });
  CHECK(lenses("a.rl").at(2) == "verifying 1 goal");
  CHECK_THAT(query("hover", "a.rl", {{"position", position(5, 8)}})["contents"]["value"], Contains("result > n"));

  SECTION("after an edit") {
    change("a.rl", {{"text", kTwoMethods}});
    CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
    pause_until([&] { return children_of(process()).empty(); });
  }
  SECTION("at the user's word") {
    notify("window/workDoneProgress/cancel", {{"token", "whyrel/1"}});
    CHECK(wait_for_verdict() == "not verified: stopped");
    CHECK(lenses("a.rl").at(2) == "not verified: stopped");
  }
  SECTION("when its solvers and then the run itself are killed") {
    const pid_t run = children_of(process()).at(0);
    for (const pid_t solver : children_of(run)) kill(solver, SIGSEGV);
    kill(run, SIGKILL);
    pause_until([&] { return children_of(process()).size() == 1 && children_of(process()) != std::vector{run}; });
    change("a.rl", {{"text", kTwoMethods}});
    CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
  }
}

TEST_CASE_METHOD(Editor, "files that refer to each other are one program, and the others are apart") {
  const std::string interface = "interface I = meth get() : int ensures { result > 0 } end";
  const std::string client = "module Main = import I meth main() : int ensures { result > 0 } = result := get() end";
  write("i.rl", interface);
  write("m.rl", "module M : I = meth get() : int = result := 1 end");
  write("other-client.rl", "module Main = import I meth main() = assert { false } end");
  write("separate.rl", "module M = meth get() = assert { false } end");
  initialize();
  open("client.rl", client);
  CHECK_THAT(wait_for_verdict(), StartsWith("verified: 2 goals"));
  CHECK(query("references", "client.rl", {{"position", position(0, 77)}}).size() == 3);

  write("m.rl", "module M : I = meth get() : int = result := 0 end");
  CHECK_THAT(wait_for_verdict(), StartsWith("not verified"));
  CHECK(diagnostics("i.rl").at(0)["code"] == "M.get/postcondition/1");

  open("i.rl", replaced(interface, "> 0", ">= 0"));
  wait_until([&] { return !diagnostics("client.rl").empty() && diagnostics("i.rl").empty(); });
  CHECK(diagnostics("client.rl").at(0)["code"] == "Main.main/postcondition/1");
  CHECK(diagnostics("separate.rl").is_null());
}

TEST_CASE_METHOD(Editor, "flags come from the client and from a comment") {
  const std::string trusting = "module M = meth m(n: int) = assume { n > 0 }; assert { n >= 1 } end";
  initialize({{"flags", {"--strict"}}});
  open("a.rl", trusting);
  CHECK_THAT(wait_for_verdict(), Contains("--strict"));
  set_settings({{"flags", Json::array()}});
  notify("workspace/didChangeConfiguration", {{"settings", nullptr}});
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
  CHECK(diagnostics("a.rl").at(0)["severity"] == 4);
  change("a.rl", {{"text", "/* flags: --strict */" + trusting}});
  CHECK_THAT(wait_for_verdict(), Contains("--strict"));
  change("a.rl", {{"text", "\n/* flags: --html x */" + trusting}});
  wait_until([&] { return diagnostics("a.rl").at(0)["code"] == "usage"; });
  CHECK(diagnostics("a.rl")[0]["range"]["start"]["line"] == 1);
  notify("workspace/didChangeConfiguration", {{"settings", {{"whyrel", {{"flags", {"--timeout", "soon"}}}}}}});
  wait_until([&] { return received().back().value("method", "") == "window/showMessage"; });
}

TEST_CASE_METHOD(Editor, "a document whose saved flags are wrong can be closed") {
  const std::string wrong = std::string("/* flags: --html x */") + kTwoMethods;
  write("a.rl", wrong);
  initialize();
  open("a.rl", GENERATE_COPY(wrong, std::string(kTwoMethods)));
  wait_until([&] { return !diagnostics("a.rl").is_null(); });
  notify("textDocument/didClose", {{"textDocument", {{"uri", uri("a.rl")}}}});
  open("b.rl", replaced(kTwoMethods, "n + 1", "n"));
  wait_until([&] { return !diagnostics("b.rl").empty(); });
  CHECK(diagnostics("a.rl").empty());
}

TEST_CASE_METHOD(Editor, "a theory is verified from its buffer, and a definition may lie in the library") {
  const std::string theory =
      "module Sizes\n  use int.Int\n  use int.Abs\n  lemma positive: forall n: int. abs n >= 0\nend\n";
  write("sizes.mlw", theory);
  initialize();
  open("sizes.mlw", replaced(theory, ">=", ">"));
  CHECK_THAT(wait_for_verdict(), StartsWith("not verified"));
  CHECK(diagnostics("sizes.mlw").at(0)["range"]["start"]["line"] == 3);
  const Json found = query("definition", "sizes.mlw", {{"position", position(3, 34)}}).at(0);
  CHECK(found["uri"] == uri("cache/whyrel/library/int.mlw"));
  CHECK_THAT(read("cache/whyrel/library/int.mlw"), Contains("module Abs"));
}

TEST_CASE_METHOD(Editor, "the server follows each path at which a theory was looked for") {
  const auto defining = [](const std::string& value) {
    return "module Defs use int.Int constant k: int = " + value + " end";
  };
  write("th.mlw", "module Th use int.Int use export sub.defs.Defs lemma one: k = 1 end");
  initialize({{"flags", {"-L", "far"}}});
  open("a.rl", "interface I = import theory Th end");
  CHECK_THAT(wait_for_verdict(), StartsWith("rejected"));
  write("far/sub/defs.mlw", defining("1"));
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
  open("sub/defs.mlw", defining("2"));
  wait_until([&] { return diagnostics("th.mlw").dump().find("Th.one/lemma/1") != std::string::npos; });
}

TEST_CASE_METHOD(Editor, "a link is verified where it lies, and a file may be open under two names") {
  const std::string text = "interface I = import theory Th end";
  write("real/th.mlw", "module Th lemma holds: true end");
  write("view/th.mlw", "module Th lemma holds: false end");
  std::filesystem::create_symlink(write("real/a.rl", text), path() / "view/a.rl");
  std::filesystem::create_symlink("view", path() / "alias");
  initialize();
  open("view/a.rl", text);
  CHECK_THAT(wait_for_verdict(), StartsWith("not verified"));
  open("alias/a.rl", kTwoMethods);
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
  CHECK(lenses("view/a.rl").empty());
  std::filesystem::remove(path() / "view/a.rl");
  change("view/a.rl", {{"text", "nonsense"}});
  CHECK_THAT(wait_for_verdict(), StartsWith("rejected"));
  CHECK(diagnostics("view/a.rl").size() == 1);
}

TEST_CASE_METHOD(Editor, "a needed unit that two files declare is an error") {
  write("lib.rl", "module M = meth get() : int = result := 0 end");
  write("lib copy.rl", "module M = meth get() : int ensures { result = 1 } = result := 1 end");
  initialize();
  open("main.rl", "module Main = import M meth main() : int ensures { result = 1 } = result := get() end");
  CHECK_THAT(wait_for_verdict(), StartsWith("rejected"));
  CHECK_THAT(lenses("main.rl").at(0), StartsWith("not verified: see the errors in lib"));
}

TEST_CASE_METHOD(Editor, "a status says that it is of forall-exists, and a flag that is taken away is gone") {
  initialize();
  open("a.rl", std::string("/* once: /* flags: --all-exists */ */") + kTwoMethods + "// /* flags: --all-exists */");
  wait_for_verdict();
  for (const Json& section : {Json{{"flags", {"--all-exists"}}}, Json::object()}) {
    CHECK(lenses("a.rl").at(1).ends_with("--all-exists") == section.empty());
    notify("workspace/didChangeConfiguration", {{"settings", {{"whyrel", section}}}});
    wait_for_verdict();
  }
  CHECK(lenses("a.rl").at(1) == "verified: 1 goal proved");
}

TEST_CASE_METHOD(Editor, "the proof of an earlier text gives way if the new text needs another") {
  const std::string text = replaced(kTwoAutos, ": int = var", ": int\n    ensures { true }\n  = var");
  initialize();
  open("a.rl", text);
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
  change("a.rl", {{"text", replaced(text, "{ true }", "{ result >= 2 * n }")}});
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
}

TEST_CASE_METHOD(Editor, "a code action puts in the proof of one `auto`") {
  initialize();
  open("a.rl", kTwoAutos);
  const Json actions = query("codeAction", "a.rl", {{"range", range(6, 5, 5)}});
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
  REQUIRE(actions.size() == 1);
  const std::string text = with_edits(kTwoAutos, actions[0]["edit"]["changes"][uri("a.rl")]);
  CHECK(text.find("auto") == text.rfind("auto"));
  CHECK_THAT(text, Contains("invariant") && Contains("auto"));
  CHECK(whyrel({"verify", write("b.rl.txt", text)}).status == 0);
}

TEST_CASE_METHOD(Editor, "a code action adds a missing effect") {
  const std::string text = "module M =\n  public count: int\n  meth bump()\n  = count := 1\nend\n";
  initialize();
  open("a.rl", text);
  CHECK_THAT(wait_for_verdict(), StartsWith("not verified"));
  const Json where{{"range", diagnostics("a.rl").at(0)["range"]}, {"context", {{"only", {"quickfix"}}}}};
  change("a.rl",
         {{"text", with_edits(text, query("codeAction", "a.rl", where).at(0)["edit"]["changes"][uri("a.rl")])}});
  CHECK_THAT(wait_for_verdict(), StartsWith("verified"));
}

TEST_CASE_METHOD(Workplace, "--watch verifies again after each change, the edited method first") {
  write("a.rl", kTwoAutos);
  const pid_t process = start({"verify", "--watch", "a.rl"});
  int runs = 0;
  const auto next = [&](const std::string& text) {
    const std::size_t known = read("stdout").size();
    write("a.rl", text);
    ++runs;
    pause_until([&] { return std::ranges::count(read("stderr"), ';') > runs; });
    return read("stdout").substr(known);
  };
  pause_until([&] { return read("stderr").find("watching") != std::string::npos; });
  CHECK_THAT(next(std::string("\n") + kTwoAutos), Contains("`B.f`, from the cache"));
  CHECK_THAT(next(kTwoMethods), Contains("verified: 3 goals"));
  CHECK_THAT(next(replaced(kTwoMethods, "n - 1", "n - 2")), StartsWith("`M.down` is verified"));
  CHECK_THAT(next(replaced(kTwoMethods, "n - 1", "n")), Contains("counterexample"));
  write("th.mlw", "module Th use export sub.defs.Defs end");
  pause_until([&] { return std::ranges::count(read("stderr"), ';') > runs + 1; });
  ++runs;
  CHECK_THAT(next("interface I = import theory Th end"), Equals(""));
  write("sub/defs.mlw", "module Defs lemma wrong: false end");
  pause_until([&] { return std::ranges::count(read("stderr"), ';') > runs + 1; });
  CHECK_THAT(read("stdout"), Contains("Defs.wrong/lemma/1"));
  kill(process, SIGINT);
  CHECK(finish(process).status == 1);
}

}  // namespace whyrel::test
