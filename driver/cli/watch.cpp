#include "driver/cli/watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "driver/pipeline/changes.h"
#include "driver/report/terminal.h"
#include "driver/report/text.h"
#include "driver/system/child.h"
#include "driver/system/files.h"
#include "frontend/source/decoding.h"
#include "frontend/source/folders.h"
#include "smt/workers/interrupt.h"
#include "smt/workers/worker.h"

namespace whyrel::driver {
namespace {

using frontend::stamp_of;
using frontend::Stamps;

class Watch {
 public:
  Watch(VerifyCommand command, const std::string& rerun) : command_(std::move(command)), rerun_(rerun) {}

  ExitStatus run() {
    constexpr double kSecondsBetweenLooks = 0.05;
    for (const std::filesystem::path& path : command_.request.paths) {
      std::error_code ignored;
      if (std::filesystem::is_other(std::filesystem::status(path, ignored)))
        throw UsageError(fmt::format("`--watch` cannot read `{}` again, as it is no file", path.string()));
    }
    refuse_bad_outputs(command_);
    const smt::InterruptWatch interrupts;
    start(look());
    while (child_ || !interrupts.interrupted()) {
      smt::wait_for(child_ ? std::vector{child_->descriptor()} : std::vector<int>{}, kSecondsBetweenLooks);
      if (child_) attend(*child_, interrupts.interrupted());
      // An editor may save in several steps, so a change counts once two looks agree.
      const Stamps now = look();
      if (now != stamps_ && now == std::exchange(seen_, now) && !interrupts.interrupted()) restart(now);
    }
    return status_;
  }

 private:
  Stamps look() const {
    Stamps stamps;
    for (const auto& path : frontend::likely_inputs(command_.request.paths, command_.request.language.theory_path))
      stamps.emplace(path, stamp_of(path));
    for (const std::filesystem::path& path : other_inputs_) stamps.emplace(path, stamp_of(path));
    return stamps;
  }

  void restart(const Stamps& now) {
    child_.reset();
    const auto [before, after] = std::ranges::mismatch(stamps_, now);
    const bool is_gone = before != stamps_.end() && !now.contains(before->first);
    print(stderr, fmt::format("{}\n`{}` has changed\n", ProgressLine::eraser(stderr),
                              frontend::printable((is_gone ? before : after)->first.string())));
    start(now);
  }

  void start(Stamps stamps) {
    stamps_ = std::move(stamps);
    find_edit();
    status_ = ExitStatus::NotProved;
    child_.emplace([this](const Child::Send& send) { return static_cast<int>(verify_once(send)); });
  }

  void find_edit() {
    frontend::Sources sources;
    frontend::Diagnostics left_to_the_run;
    for (const FileId file : sources.load_program(command_.request.paths, left_to_the_run)) {
      const auto& [name, text, line_starts] = sources[file];
      std::string& known = texts_.try_emplace(name, text).first->second;
      if (known != text) command_.request.edited = {name, LineChange(std::exchange(known, text), text).first()};
    }
  }

  ExitStatus verify_once(const Child::Send& send) const try {
    return run_verify(command_, rerun_, [&](const frontend::Sources& sources) {
      for (const auto& [path, stamp] : sources.stamps())
        send(fmt::format("{} {}", fmt::join(stamp, " "), path.native()));
    });
  } catch (const UsageError& error) {
    std::fputs(usage_errors_text({error.what()}, Palette::of(stderr)).c_str(), stderr);
    return ExitStatus::Rejected;
  }

  void attend(Child& child, bool is_interrupted) {
    // Ctrl-C reaches the run by itself, but a signal that is sent to this process alone does not.
    if (is_interrupted && !std::exchange(has_passed_interrupt_, true)) child.interrupt();
    for (const std::string& message : child.receive()) {
      std::istringstream in(message);
      frontend::Stamp stamp{};
      for (std::int64_t& number : stamp) in >> number;
      std::string name;
      std::getline(in.ignore(), name, '\0');
      if (other_inputs_.emplace(name).second) stamps_.emplace(name, stamp);
    }
    const std::optional<int> status = child.status();
    if (!status) return;
    child_.reset();
    if (*status <= static_cast<int>(ExitStatus::InternalError)) {
      status_ = static_cast<ExitStatus>(*status);
    } else if (!is_interrupted) {
      status_ = ExitStatus::InternalError;
      print(stderr, "not verified (internal error): the run crashed or was killed\n");
    }
    if (!is_interrupted) print(stderr, "watching for changes; Ctrl-C stops\n");
  }

  VerifyCommand command_;
  const std::string& rerun_;
  std::set<std::filesystem::path> other_inputs_;  // What runs have read or looked for.
  Stamps stamps_;                                 // At the start of the latest run.
  Stamps seen_;
  std::map<std::string, std::string> texts_;
  std::optional<Child> child_;
  bool has_passed_interrupt_ = false;
  ExitStatus status_ = ExitStatus::NotProved;
};

}  // namespace

ExitStatus run_watch(VerifyCommand command, const std::string& rerun) { return Watch(std::move(command), rerun).run(); }

}  // namespace whyrel::driver
