#include "driver/lsp/workspace.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "driver/lsp/places.h"
#include "driver/pipeline/flag_comments.h"
#include "frontend/source/decoding.h"
#include "frontend/source/folders.h"

namespace whyrel::driver::lsp {
namespace {

// Each run uses all cores, and its solvers may use much memory.
constexpr std::size_t kMostRuns = 2;
constexpr double kSecondsToLeave = 0.2;

// A program that only imports the theory. Nothing if no module of the file can be imported.
std::optional<std::string> importer_of(const std::filesystem::path& theory, const std::string& text) {
  const std::vector<std::string> words = words_of(text);
  const auto header = std::ranges::adjacent_find(words, [&](const std::string& keyword, const std::string& name) {
    return (keyword == "module" || keyword == "theory") && is_file_of_theory(theory, name);
  });
  if (header == words.end()) return std::nullopt;
  return fmt::format("interface Importer = import theory {} end", *std::next(header));
}

}  // namespace

Workspace::Workspace(Outbox& outbox, const Documents& documents, const Settings& settings, Abilities abilities)
    : outbox_(outbox), documents_(documents), settings_(settings), abilities_(abilities) {
  solvers_->prepare(smt::Backend::Z3);
}

// Gives the files of the document's program, which then has an entry.
Files Workspace::enter(const std::filesystem::path& file) {
  const bool is_theory = frontend::has_theory_extension(file);
  Files files = is_theory ? grouping_.program_using(file) : grouping_.program_of(file);
  std::optional<std::string> made_up;
  if (files.empty()) {
    const auto uses_it = [&](const auto& home) { return entries_.at(home.second).program.has_read(file); };
    if (const auto user = std::ranges::find_if(homes_, uses_it); user != homes_.end()) return user->second;
    made_up = importer_of(file, documents_.decoded(file));
    if (!made_up) return {};
    files = {file.parent_path() / fmt::format("<{}>", *made_up)};
  }
  entries_.try_emplace(files, files, made_up, documents_, settings_);
  return files;
}

void Workspace::refresh(bool is_all_stale) {
  bool has_changed = false;
  for (auto& [files, entry] : entries_) {
    if (!is_all_stale && !entry.program.is_stale()) continue;
    retire(entry.program.reset());
    has_changed = true;
    if (entry.program.is_finished()) take_findings(entry);
  }
  homes_.clear();
  std::set<Files> used;
  for (const bool theories : {false, true}) {
    for (const auto& [file, document] : documents_.all()) {
      if (frontend::has_theory_extension(file) != theories || is_library_copy(file)) continue;
      const std::size_t known = entries_.size();
      const Files files = enter(file);
      if (files.empty()) continue;
      homes_.emplace(file, *used.insert(files).first);
      if (entries_.size() != known && entries_.at(files).program.is_finished()) take_findings(entries_.at(files));
    }
  }
  for (auto& [files, entry] : entries_) {
    if (!used.contains(files)) retire(entry.program.stop());
  }
  if (std::erase_if(entries_, [&](const auto& entry) { return !used.contains(entry.first); }) != 0) publish(nullptr);
  if (has_changed && abilities_.refreshes_lenses) outbox_.ask("workspace/codeLens/refresh", nullptr);
}

void Workspace::retire(std::unique_ptr<Child> run) {
  if (!run) return;
  run->interrupt();
  leavers_.push_back({std::move(run)});
}

void Workspace::advance() {
  std::erase_if(leavers_, [](const Leaver& leaver) {
    leaver.run->receive();
    return leaver.run->status() || leaver.since.seconds() > kSecondsToLeave;
  });
  for (auto& [files, entry] : entries_) {
    if (entry.program.attend()) take_findings(entry);
  }
  start_due_runs();
}

// The latest edit comes first. If need be, the run with the oldest one gives way, and starts again later.
void Workspace::start_due_runs() {
  std::vector<Entry*> open;
  for (auto& [files, entry] : entries_) {
    if (!entry.program.is_finished()) open.push_back(&entry);
  }
  std::ranges::stable_sort(open, std::greater{}, [](const Entry* entry) { return entry->program.revision(); });
  for (std::size_t rank = 0; rank < open.size(); ++rank) {
    Entry& entry = *open[rank];
    if (rank >= kMostRuns && entry.program.run() != nullptr) retire(entry.program.reset());
    if (rank >= kMostRuns || !entry.program.is_due()) continue;
    if (abilities_.shows_progress && !entry.progress) {
      const Files& files = entry.program.files();
      const bool is_folder = files.size() > 1 || !frontend::has_program_extension(files.front());
      const std::filesystem::path name = (is_folder ? files.front().parent_path() : files.front()).filename();
      entry.progress.emplace(outbox_, "Verifying " + frontend::printable(name.string()));
    }
    entry.program.start(*solvers_);
    if (entry.program.is_finished()) take_findings(entry);
  }
}

void Workspace::take_findings(Entry& entry) {
  const Json& findings = entry.program.findings();
  entry.diagnostics = part_of(findings, "/diagnostics");
  publish(&entry);
  if (abilities_.refreshes_lenses) outbox_.ask("workspace/codeLens/refresh", nullptr);
  if (!entry.progress) return;
  if (!entry.program.is_finished()) return entry.progress->report(findings.at("decided"), findings.at("goals"));
  entry.progress->set_last_words(findings.at("summary"));
  entry.progress.reset();
}

// A document is told its diagnostics when they differ, once for each of its versions, and at the end of each run.
void Workspace::publish(const Entry* changed) {
  std::map<std::string, Json> lists;
  for (const auto& [uri, params] : published_) lists.emplace(uri, Json::array());
  for (const auto& [files, entry] : entries_) {
    for (const auto& item : entry.diagnostics.items()) {
      Json& list = lists.try_emplace(item.key(), Json::array()).first->second;
      for (const Json& diagnostic : item.value()) {
        if (std::ranges::find(list, diagnostic) == list.end()) list.push_back(diagnostic);
      }
    }
  }
  std::map<std::string, Json> versions;
  for (const auto& [file, files] : homes_) {
    const Document* document = documents_.find(file);  // It may have been closed since it got its home.
    if (document == nullptr || &entries_.at(files) != changed) continue;
    lists.try_emplace(document->uri, Json::array());
    versions.emplace(document->uri, document->version);
  }
  for (auto& [uri, list] : lists) {
    Json& last = published_[uri];
    const Json version = versions.contains(uri) ? versions.at(uri) : nullptr;
    const bool is_news = changed != nullptr && versions.contains(uri) &&
                         (changed->program.is_finished() || version != part_of(last, "/version"));
    if (!is_news && list == part_of(last, "/diagnostics")) continue;
    last = {{"uri", uri}, {"diagnostics", std::move(list)}};
    if (version.is_number_integer()) last["version"] = version;
    outbox_.notify("textDocument/publishDiagnostics", last);
  }
}

void Workspace::cancel(const Json& progress_token) {
  for (auto& [files, entry] : entries_) {
    if (!entry.progress || progress_token != entry.progress->token()) continue;
    retire(entry.program.stop());
    take_findings(entry);
  }
}

std::vector<int> Workspace::descriptors() const {
  std::vector<int> all;
  for (const Leaver& leaver : leavers_) all.push_back(leaver.run->descriptor());
  for (const auto& [files, entry] : entries_) {
    if (const Child* run = entry.program.run()) all.push_back(run->descriptor());
  }
  return all;
}

Program* Workspace::program_of(const std::filesystem::path& file) {
  if (const auto home = homes_.find(file); home != homes_.end()) return &entries_.at(home->second).program;
  for (auto& [files, entry] : entries_) {
    if (entry.program.has_read(file)) return &entry.program;
  }
  return nullptr;
}

}  // namespace whyrel::driver::lsp
