#include "driver/cli/inference_commands.h"

#include <fmt/core.h>

#include <cstdio>
#include <set>
#include <utility>

#include "driver/cli/watcher.h"
#include "driver/pipeline/verify.h"
#include "driver/report/equivalence.h"
#include "driver/report/text.h"
#include "driver/system/files.h"
#include "driver/system/interrupt.h"
#include "frontend/source/decoding.h"
#include "smt/workers/stack.h"

namespace whyrel::driver {
namespace {

// `last_words` go to `stream` if Ctrl-C has to cut the run off.
Result verify_in_view(const Request& request, bool verbose, std::FILE* stream, const std::string& last_words) {
  const InterruptGuard guard(fileno(stream), std::string(ProgressLine::eraser(stream)) + last_words,
                             static_cast<int>(ExitStatus::NotProved));
  ProgressLine line;
  return verify(request, {.watcher = watcher_for(guard, line, verbose)});
}

// Each file that changes, with its bytes before and after.
struct Rewriting {
  std::string name;
  std::string before;
  std::string after;
};

// A diff of a file in UTF-16 or UTF-32 is of its text, which a person can read.
std::vector<Rewriting> rewritings_of(const Result& result, bool for_diff) {
  std::set<FileId> files;
  for (const infer::Edit& edit : result.edits) files.insert(edit.range.file);
  std::vector<Rewriting> all;
  for (const FileId file : files) {
    const frontend::SourceFile& source = result.sources[file];
    std::error_code ignored;
    const bool can_reread = std::filesystem::is_regular_file(source.name, ignored);
    std::string bytes = can_reread ? read_file(source.name) : "";
    if (for_diff && (!can_reread || bytes.find('\0') != std::string::npos)) bytes = source.text;
    std::optional<std::string> edited = infer::edited_bytes(bytes, result.sources, file, result.edits);
    if (!edited)
      throw UsageError(fmt::format("`{}` is no plain file, or has changed meanwhile, so nothing was written",
                                   frontend::to_utf8(source.name)));
    all.push_back({source.name, std::move(bytes), *std::move(edited)});
  }
  return all;
}

}  // namespace

// Standard output has the diff alone, so that it can go to `patch -p0`.
ExitStatus run_infer(const InferCommand& command) {
  const Result result = verify_in_view(command.request, command.verbose, stderr, "interrupted: nothing was written\n");
  const bool has_edits = !result.interrupted && !result.internal_error;
  std::string closing = result.inferences.empty() && result.verdict() != Verdict::Rejected && has_edits
                            ? "nothing to infer: the program has no `auto`\n"
                            : "";
  for (const Rewriting& file : has_edits ? rewritings_of(result, !command.write) : std::vector<Rewriting>{}) {
    if (command.write) {
      write_file(file.name, file.after);
      closing += fmt::format("wrote {}\n", frontend::printable(file.name));
    } else {
      print(stdout, infer::unified_diff(file.name, file.before, file.after));
    }
  }
  print(stderr, text_report(result, {.palette = Palette::of(stderr), .suggests_infer = false}) + closing);
  return result.exit_status();
}

ExitStatus run_equiv(const EquivCommand& command) {
  Result result = Result::empty_for(command.request);
  std::optional<equiv::Versions> versions;
  smt::on_big_stack([&] {
    versions = equiv::combine({command.paths.left, command.paths.right}, command.request.language, result.sources,
                              result.diagnostics);
  });
  if (versions && !versions->files.empty()) {
    Request request = command.request;
    request.texts = versions->files;
    const Result cut_off{.interrupted = true};
    result = verify_in_view(request, command.verbose, stdout,
                            command.json ? equivalence_json({cut_off}) : "undecided (interrupted)\n");
  }
  const bool is_rejected = result.verdict() == Verdict::Rejected;
  Equivalence equivalence{result};
  if (!is_rejected) {
    equivalence.verdicts = equiv::verdicts_of(*versions, result);
    equivalence.unmatched = versions->unmatched;
  }
  if (command.json) {
    print(stdout, equivalence_json(equivalence));
  } else if (is_rejected || result.internal_error) {
    print(stderr, text_report(result, {Palette::of(stderr)}));
  } else {
    print(stdout, equivalence_text(equivalence, Palette::of(stdout)));
  }
  if (is_rejected || result.internal_error) return result.exit_status();
  return equivalence.holds() && (!command.request.strict || result.assumptions.empty()) ? ExitStatus::Success
                                                                                        : ExitStatus::NotProved;
}

}  // namespace whyrel::driver
