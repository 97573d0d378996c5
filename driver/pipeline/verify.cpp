#include "driver/pipeline/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

#include "driver/pipeline/annotated.h"
#include "driver/pipeline/found_proofs.h"
#include "driver/pipeline/proving.h"
#include "driver/system/files.h"
#include "smt/workers/stack.h"
#include "smt/workers/stopwatch.h"
#include "vcgen/proving/prover.h"

namespace whyrel::driver {
namespace {

// Gives nothing, and says why in `fault`, if the inferred text is rejected.
std::optional<Result> prove_annotated(const typed::Program& original, const std::vector<FileId>& files,
                                      const infer::Inference& inference, const Request& request, Observer observer,
                                      const frontend::Sources& sources, bool is_last_try, std::string& fault) {
  auto outcome = annotate(sources, files, original, inference.edits, request);
  auto* annotated = std::get_if<Annotated>(&outcome);
  if (annotated == nullptr) {
    fault = std::get<std::string>(std::move(outcome));
    return std::nullopt;
  }
  observer.unproved = [&, tell = observer.unproved](const Result& known) {
    tell(restate(known, sources, inference, false));
  };
  if (observer.advanced) {
    observer.advanced = [&, tell = observer.advanced](const Result& known) {
      const Result restated = restate(known, sources, inference, false);
      tell(is_last_try ? restated : without_guesses(restated));
    };
  }
  observer.refuted = nullptr;
  observer.lowered(annotated->lowered);
  prove(std::make_shared<const typed::Program>(std::move(annotated->program)), annotated->lowered, request, observer,
        annotated->result);
  return std::move(annotated->result);
}

// Shows what holds with no inferred text, and what a run breaks, while the search has yet to begin.
void preview(const typed::Program& original, const ir::Program& lowered, const Request& request,
             const Observer& observer, const Result& so_far) {
  constexpr double kSeconds = 1;
  Request brief = request;
  brief.solving.timeout = std::min(request.solving.timeout, kSeconds);
  Result result = so_far;
  const auto tell = [&](const Result& known) { observer.advanced(without_guesses(known)); };
  const Observer previewer{.watcher = observer.watcher, .advanced = tell};
  prove(std::make_shared<const typed::Program>(original), lowered, brief, previewer, result);
}

// Text from the cache or from the search is only a proposal. What is proved is the program that it gives.
void infer_and_prove(const typed::Program& original, const ir::Program& lowered, const std::vector<FileId>& files,
                     const Request& request, const Observer& observer, Result& result) {
  const frontend::Sources sources = result.sources;
  const FoundProofs found(sources, request);
  std::string fault;
  std::optional<infer::Inference> kept = found.find();
  const bool is_of_earlier_text = !kept && observer.advanced;
  if (is_of_earlier_text) kept = found.find_latest();
  if (kept) {
    const std::optional<Result> checked =
        prove_annotated(original, files, *kept, request, observer, sources, false, fault);
    if (checked && confirms(*checked, *kept) && !infer::has_requests(*checked->program) &&
        !(is_of_earlier_text && might_be_mended(*checked))) {
      if (observer.advanced) found.keep_as_latest(*kept);
      result = restate(*checked, sources, *kept, true);
      return;
    }
  }
  if (observer.advanced) preview(original, lowered, request, observer, result);
  infer::Inference inference = infer::infer(
      original, sources, {request.language, request.solving, request.cache_directory, request.infer_seconds},
      observer.watcher);
  std::optional<Result> checked = prove_annotated(original, files, inference, request, observer, sources, true, fault);
  if (!checked) {
    const std::string rejected = std::exchange(fault, {});
    inference.edits.clear();
    for (infer::Finding& finding : inference.findings) finding.is_found = false;
    checked = prove_annotated(original, files, inference, request, observer, sources, true, fault).value();
    checked->diagnostics.warning("inference", inference.findings.front().request,
                                 "the inferred text was set aside, as its check says: " + rejected);
  }
  const bool is_whole = std::ranges::all_of(inference.findings, &infer::Finding::is_found) && !checked->interrupted;
  if (is_whole && confirms(*checked, inference)) {
    found.keep(inference);
    if (observer.advanced) found.keep_as_latest(inference);
  }
  result = restate(*std::move(checked), sources, inference, false);
}

std::vector<FileId> load_files(const Request& request, Result& result) {
  if (request.texts.empty()) return result.sources.load_program(request.paths, result.diagnostics);
  std::vector<FileId> files;
  for (const auto& [name, text] : request.texts) {
    if (const std::optional<FileId> file = result.sources.add(name, text, result.diagnostics)) files.push_back(*file);
  }
  return files;
}

void run_stages(const Request& request, const Observer& observer, Result& result) {
  const std::vector<FileId> files = load_files(request, result);
  // Checking the rest would only bury the cause under unknown names.
  if (result.diagnostics.has_errors() || request.stage == Stage::Parse) {
    frontend::parse(result.sources, files, result.diagnostics);
    return;
  }
  auto checked = frontend::check(result.sources, files, request.language, result.diagnostics);
  observer.watcher.log(fmt::format("checked {} files", result.sources.size()));
  const auto program = checked ? frontend::lower(*checked, request.language, result.diagnostics) : std::nullopt;
  if (result.diagnostics.has_errors()) return;
  if (!program) throw std::logic_error("the front end failed and gave no reason");
  observer.watcher.log(fmt::format("lowered to {} procedures", program->procedures.size()));
  if (request.stage == Stage::Verify && infer::has_requests(*checked))
    return infer_and_prove(*checked, *program, files, request, observer, result);
  observer.lowered(*program);
  if (request.stage != Stage::Verify) return;
  prove(std::make_shared<const typed::Program>(*std::move(checked)), *program, request, observer, result);
}

}  // namespace

Result verify(const Request& request, const Observer& observer) {
  const smt::WallClock clock;
  Result result = Result::empty_for(request);
  try {
    smt::on_big_stack([&] { run_stages(request, observer, result); });
  } catch (const UsageError& error) {
    result.diagnostics.error("usage", {}, error.what());
  } catch (const std::bad_alloc&) {
    result.diagnostics.error("limit", {}, "the program needs more memory than this process may use");
  } catch (const std::exception& error) {
    result.fail_internally({}, error.what());
  }
  result.interrupted = result.interrupted || observer.watcher.interrupted();
  result.seconds = clock.seconds();
  return result;
}

}  // namespace whyrel::driver
