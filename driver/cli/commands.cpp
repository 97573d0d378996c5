#include "driver/cli/commands.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <exception>

#include "driver/cli/arguments.h"
#include "driver/cli/legacy.h"
#include "driver/cli/log.h"
#include "driver/pipeline/verify.h"
#include "driver/report/html.h"
#include "driver/report/json.h"
#include "driver/report/text.h"
#include "driver/report/words.h"
#include "driver/system/crash.h"
#include "driver/system/files.h"
#include "driver/system/interrupt.h"
#include "vcgen/ir/printer.h"

namespace whyrel::driver {
namespace {

// What to print if the run has to be cut off with no more than `known`.
std::string last_words(const VerifyCommand& command, Result known) {
  known.interrupted = true;
  if (command.json) return json_report(known);
  const std::string text = known.goals.empty() ? "not verified (interrupted): stopped before the results were in\n"
                                               : text_report(known, {Palette::of(stdout)});
  return std::string(ProgressLine::eraser(stdout)) + text;
}

Result verify_and_show_progress(const VerifyCommand& command) {
  const Request& request = command.request;
  InterruptGuard guard(STDOUT_FILENO, last_words(command, Result::empty_for(request)),
                       static_cast<int>(ExitStatus::NotProved));
  ProgressLine line;
  Observer observer;
  observer.interrupted = [&] { return guard.interrupted(); };
  observer.unproved = [&](const Result& known) { guard.set_last_words(last_words(command, known)); };
  if (command.verbose) {
    observer.log = verbose_log();
  } else {
    observer.progress = [&](std::size_t done, std::size_t all, std::string_view owner) { line.show(done, all, owner); };
  }
  if (command.emit_ir) {
    observer.lowered = [&](const ir::Program& program) { print(command.json ? stderr : stdout, ir::print(program)); };
  }
  return verify(request, observer);
}

ExitStatus run(const VerifyCommand& command, const std::string& program) {
  Result result = verify_and_show_progress(command);
  try {
    if (command.sarif) write_file(*command.sarif, sarif_report(result));
    if (command.html) write_file(*command.html, html_report(result));
  } catch (const UsageError& error) {
    result.diagnostics.error("usage", {}, error.what());
  }

  if (command.json) {
    print(stdout, json_report(result));
  } else {
    std::string rerun = shell_word(program);
    for (const std::string& word : arguments_for(command.request)) rerun += " " + shell_word(word);
    std::FILE* const stream = result.diagnostics.has_errors() ? stderr : stdout;
    print(stream,
          text_report(result, {Palette::of(stream), command.goal_table, rerun, command.request.solving.timeout}));
  }
  return result.exit_status();
}

ExitStatus dispatch(const std::string& program, const std::vector<std::string>& arguments) {
  return std::visit(Overloaded{[](const ShowText& show) {
                                 print(stdout, show.text);
                                 return ExitStatus::Success;
                               },
                               [&](const VerifyCommand& command) { return run(command, program); },
                               [](const RunCommand& command) { return run_member(command); },
                               [](const LoceqCommand& command) { return print_local_equivalence(command); },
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
