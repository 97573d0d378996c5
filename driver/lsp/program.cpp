#include "driver/lsp/program.h"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include "driver/lsp/findings.h"
#include "driver/lsp/places.h"
#include "driver/lsp/uri.h"
#include "driver/pipeline/flag_comments.h"
#include "driver/pipeline/verify.h"
#include "driver/system/files.h"
#include "frontend/source/folders.h"
#include "smt/workers/stack.h"

namespace whyrel::driver::lsp {

Program::Program(Files files, std::optional<std::string> made_up, const Documents& documents, const Settings& settings)
    : files_(std::move(files)), made_up_(std::move(made_up)), documents_(documents), settings_(settings) {
  reset();
}

Files Program::inputs() const {
  Files all = frontend::likely_inputs(files_, request_.language.theory_path);
  for (std::filesystem::path& file : all) file = frontend::identity_of(file);
  return all;
}

bool Program::is_stale() const {
  return std::ranges::any_of(inputs_,
                             [&](const auto& known) { return documents_.stamp(known.first) != known.second; }) ||
         !std::ranges::all_of(inputs(), [&](const std::filesystem::path& file) { return inputs_.contains(file); });
}

std::unique_ptr<Child> Program::reset() {
  findings_ = nullptr;
  names_.reset();
  crashes_ = 0;
  // Each file is stamped before it is read, so no change goes unseen.
  for (auto& [file, stamp] : inputs_) stamp = documents_.stamp(file);
  read_flags();
  for (const std::filesystem::path& file : inputs()) inputs_.emplace(file, documents_.stamp(file));
  home_ = documents_.uri_of(files_.front());
  revision_ = 0;
  for (const auto& [file, document] : documents_.all()) {
    const auto own = std::ranges::find(files_, file);
    if ((own == files_.end() && !(made_up_ && inputs_.contains(file))) || document->revision < revision_) continue;
    revision_ = document->revision;
    home_ = document->uri;
    if (own != files_.end() && document->edited_line) request_.edited = {*own, *document->edited_line};
  }
  return std::move(run_);
}

void Program::read_flags() {
  const std::filesystem::path folder = files_.front().parent_path();
  request_ = settings_.with(settings_.defaults, settings_.flags, settings_.root.empty() ? folder : settings_.root);
  request_.paths = files_;
  for (const std::filesystem::path& file : files_) {
    inputs_.emplace(file, documents_.stamp(file));
    for (const FlagComment& comment : flag_comments(documents_.decoded(file))) {
      try {
        request_ = settings_.with(request_, comment.words, folder);
      } catch (const UsageError& error) {
        findings_ = findings_of_failure(documents_.uri_of(file), comment.line, "usage", error.what());
      }
    }
  }
}

std::unique_ptr<Child> Program::stop() {
  if (!is_finished()) findings_["summary"] = "not verified: stopped";
  return std::move(run_);
}

std::shared_ptr<const frontend::Unsaved> Program::unsaved() const {
  frontend::Unsaved texts = documents_.unsaved();
  if (made_up_) texts.emplace(files_.front(), *made_up_);
  return std::make_shared<const frontend::Unsaved>(std::move(texts));
}

void Program::start(smt::SolverFactory& solvers) try {
  request_.solving.solvers = &solvers;
  run_ = std::make_unique<Child>(std::bind_front(&Program::verify_and_send, this));
} catch (const std::system_error& error) {
  findings_ = findings_of_failure(home_, 1, "limit", error.what());
}

int Program::verify_and_send(const Child::Send& send) const {
  Request request = request_;
  request.unsaved = unsaved();
  const auto tell = [&](const Result& result, bool is_final) {
    send(dump(findings_of(result, is_final, documents_, home_), -1));
  };
  const Result result = verify(request, {.advanced = [&](const Result& known) { tell(known, false); }});
  smt::on_big_stack([&] { tell(result, true); });
  return 0;
}

void Program::learn_inputs() {
  for (const Json& input : part_of(findings_, "/inputs")) {
    const std::filesystem::path file = percent_decoded(input.at("file").get<std::string>());
    read_.insert(file);
    if (input.contains("stamp")) inputs_.emplace(file, input.at("stamp").get<frontend::Stamp>());
  }
}

bool Program::attend() {
  constexpr unsigned kMostCrashes = 3;
  if (!run_) return false;
  const std::vector<std::string> messages = run_->receive();
  if (!messages.empty()) {
    findings_ = Json::parse(messages.back());
    learn_inputs();
  }
  if (!run_->status()) return !messages.empty();
  run_.reset();
  if (is_finished() || ++crashes_ < kMostCrashes) return !messages.empty();
  findings_ =
      findings_of_failure(home_, 1, "internal", "internal error: the run crashed or was killed, again and again");
  return true;
}

const Program::Names& Program::names() {
  if (names_) return *names_;
  frontend::Sources sources(unsaved());
  frontend::Diagnostics left_to_the_run;
  const std::vector<FileId> files = sources.load_program(files_, left_to_the_run);
  navigation::Index index = navigation::Index::build(sources, files, request_.language, left_to_the_run);
  return names_.emplace(Names{std::move(sources), std::move(index)});
}

}  // namespace whyrel::driver::lsp
