#include "driver/cli/verify_command.h"

#include <fmt/core.h>

#include <cstdint>
#include <cstdio>
#include <utility>

#include "driver/cli/watcher.h"
#include "driver/pipeline/verify.h"
#include "driver/report/causes.h"
#include "driver/report/html.h"
#include "driver/report/json.h"
#include "driver/report/members.h"
#include "driver/report/text.h"
#include "driver/system/interrupt.h"
#include "driver/system/outputs.h"
#include "vcgen/ir/printer.h"

namespace whyrel::driver {
namespace {

class VerifyRun {
 public:
  explicit VerifyRun(const VerifyCommand& command, OnRead on_read = {})
      : command_(command), on_read_(std::move(on_read)) {
    outputs_.protect_program(command.request.paths, command.request.language.theory_path);
    if (command.json) outputs_.claim_file("--json", "-");
    outputs_.claim_file("--sarif", command.sarif);
    outputs_.claim_file("--html", command.html);
    outputs_.claim_folder("--emit-smt", command.smt_directory, ".smt2");
  }

  ExitStatus run(const std::string& rerun) {
    Result result = verify_and_show_progress();
    if (on_read_) on_read_(result.sources);
    for (std::uint32_t i = 0; i < result.sources.size(); ++i) outputs_.protect(result.sources[{i}].name);
    if (!script_.empty()) outputs_.write(*command_.smt_directory, script_);
    if (command_.html) outputs_.write(*command_.html, html_report(result));
    result.unwritten = outputs_.failures();
    if (command_.sarif) outputs_.write(*command_.sarif, sarif_report(result));
    result.unwritten = outputs_.failures();

    std::FILE* const stream = !command_.json && result.diagnostics.has_errors() ? stderr : report_stream();
    TextOptions options{Palette::of(stream), command_.goal_table, rerun, command_.request.solving.timeout};
    for (const GoalResult& goal : shown_.goals) options.shown.insert(goal.id);
    if (!outputs_.print(stream, command_.json ? json_report(result) : text_report(result, options))) {
      outputs_.print(stderr, summary(result) + "\n");
    }
    result.unwritten = outputs_.failures();
    outputs_.print(stderr, usage_errors_text(result.unwritten, Palette::of(stderr)));
    return result.exit_status();
  }

 private:
  std::FILE* report_stream() const { return command_.json ? stdout : outputs_.console(); }

  // What to print if the run has to be cut off with no more than `known`.
  std::string last_words(Result known) const {
    known.interrupted = true;
    if (command_.json) return json_report(known);
    const std::string text = known.goals.empty() ? "not verified (interrupted): stopped before the results were in\n"
                                                 : text_report(known, {Palette::of(report_stream())});
    return std::string(ProgressLine::eraser(report_stream())) + text;
  }

  // What is no folder gets all the queries as one script. In a folder, the first failure ends the writing.
  QuerySink query_sink() {
    if (Destination(*command_.smt_directory).kind() != Destination::Kind::File) {
      return [this](const std::string&, const std::string& query) {
        script_.append(script_.empty() ? "" : "(reset)\n").append(query);
        return true;
      };
    }
    return [this](const std::string& name, const std::string& query) {
      return outputs_.write(*command_.smt_directory / name, query);
    };
  }

  // Of goals that share a cause, only the first is printed.
  void show_failure(const GoalResult& goal, const frontend::Sources& sources) {
    if (shown_.goals.empty()) shown_.sources = sources;
    shown_.goals.push_back(goal);
    if (causes_of(shown_).size() < shown_.goals.size()) return shown_.goals.pop_back();
    outputs_.print(report_stream(), failure_text(goal, sources, Palette::of(report_stream())));
  }

  void show_edited_member(const Result& known, ProgressLine& line) {
    const MemberTally tally = tally_members(known)[known.edited_member];
    if (tally.goals == 0 || !tally.is_decided() || std::exchange(has_shown_edited_, true)) return;
    line.erase();
    outputs_.print(report_stream(), fmt::format("`{}` is {}\n", known.edited_member, status_text(tally)));
  }

  Result verify_and_show_progress() {
    InterruptGuard guard(fileno(report_stream()), last_words(Result::empty_for(command_.request)),
                         static_cast<int>(ExitStatus::NotProved));
    ProgressLine line;
    Observer observer{.watcher = watcher_for(guard, line, command_.verbose)};
    observer.unproved = [&](const Result& known) { guard.set_last_words(last_words(known)); };
    if (command_.watch) {
      observer.advanced = [&](const Result& known) {
        if (on_read_) std::exchange(on_read_, {})(known.sources);
        if (!command_.json) show_edited_member(known, line);
      };
    }
    if (!command_.json && (command_.watch || is_terminal(report_stream()))) {
      observer.refuted = [&](const GoalResult& goal, const frontend::Sources& sources) {
        line.erase();
        show_failure(goal, sources);
      };
    }
    if (command_.emit_ir) {
      observer.lowered = [&](const ir::Program& program) { outputs_.print(outputs_.console(), ir::print(program)); };
    }
    if (command_.smt_directory) observer.queries = query_sink();
    return verify(command_.request, observer);
  }

  const VerifyCommand& command_;
  OnRead on_read_;
  Outputs outputs_;
  std::string script_;
  bool has_shown_edited_ = false;
  Result shown_;  // The failures that were printed before the report.
};

}  // namespace

void refuse_bad_outputs(const VerifyCommand& command) { const VerifyRun never_started(command); }

ExitStatus run_verify(const VerifyCommand& command, const std::string& rerun, OnRead on_read) {
  return VerifyRun(command, std::move(on_read)).run(rerun);
}

}  // namespace whyrel::driver
