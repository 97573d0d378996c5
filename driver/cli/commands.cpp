#include "driver/cli/commands.h"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>

#include "driver/cli/arguments.h"
#include "driver/cli/legacy.h"
#include "driver/cli/watch.h"
#include "driver/report/json.h"
#include "driver/report/text.h"
#include "driver/report/words.h"
#include "driver/system/crash.h"
#include "driver/system/files.h"

namespace whyrel::driver {
namespace {

std::string rerun_line(const std::string& program, const Request& request) {
  std::string line = shell_word(program);
  for (const std::string& word : arguments_for(request)) line += " " + shell_word(word);
  return line;
}

ExitStatus dispatch(const std::string& program, const std::vector<std::string>& arguments) {
  return std::visit(Overloaded{[](const ShowText& show) {
                                 print(stdout, show.text);
                                 return ExitStatus::Success;
                               },
                               [&](const VerifyCommand& command) {
                                 const std::string rerun = rerun_line(program, command.request);
                                 return command.watch ? run_watch(command, rerun) : run_verify(command, rerun);
                               },
                               [](const RunCommand& command) { return run_member(command); },
                               [](const LoceqCommand& command) { return print_local_equivalence(command); },
                               [](const InferCommand& command) { return run_infer(command); },
                               [](const EquivCommand& command) { return run_equiv(command); },
                               [](const lsp::Command& command) { return lsp::serve(command, with_flags); },
                               [](const bench::Command& command) { return bench::run(command); }},
                    parse_arguments(modernise(arguments)));
}

}  // namespace

ExitStatus execute(const std::vector<std::string>& words) {
  if (words.empty()) return ExitStatus::Rejected;
  const std::vector<std::string> arguments(words.begin() + 1, words.end());
  // A program that asked for a JSON report gets one whatever goes wrong.
  const bool json = std::ranges::find(arguments, "--json") != arguments.end() && arguments.front() != "bench";
  Result crash;
  crash.fail_internally({}, "whyrel crashed; please report the input that caused it");
  exit_on_crash(json ? STDOUT_FILENO : STDERR_FILENO,
                json ? json_report(crash) : diagnostics_text(crash.diagnostics, crash.sources, {}),
                static_cast<int>(crash.exit_status()));

  // A write beyond `ulimit -f` must fail like any other, and not end the process.
  std::signal(SIGXFSZ, SIG_IGN);

  Result failure;
  try {
    return dispatch(words.front(), arguments);
  } catch (const UsageError& error) {
    failure.diagnostics.error("usage", {}, error.what());
  } catch (const std::exception& error) {
    failure.fail_internally({}, error.what());
  }
  if (!json || std::fputs(json_report(failure).c_str(), stdout) == EOF || std::fflush(stdout) != 0) {
    std::fputs(diagnostics_text(failure.diagnostics, failure.sources, Palette::of(stderr)).c_str(), stderr);
  }
  return failure.exit_status();
}

}  // namespace whyrel::driver
