// Keeps the programs of the open documents verified, and the client told of them.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "driver/lsp/program.h"
#include "driver/lsp/progress.h"
#include "smt/workers/stopwatch.h"

namespace whyrel::driver::lsp {

// What the client has said that it can do.
struct Abilities {
  bool shows_progress = false;
  bool refreshes_lenses = false;
};

class Workspace {
 public:
  Workspace(Outbox& outbox, const Documents& documents, const Settings& settings, Abilities abilities);

  // Looks at the documents and the disk again, and drops the work that is out of date: all of it, if `is_all_stale`.
  void refresh(bool is_all_stale = false);
  // Takes in what runs have sent, publishes it, and starts the runs that are due.
  void advance();
  void cancel(const Json& progress_token);

  // Those that become readable when `advance` has something to do.
  std::vector<int> descriptors() const;
  // Null for a file that is in none.
  Program* program_of(const std::filesystem::path& file);

 private:
  struct Entry {
    Entry(const Files& files, const std::optional<std::string>& made_up, const Documents& documents,
          const Settings& settings)
        : program(files, made_up, documents, settings) {}

    Program program;
    std::optional<Progress> progress;
    Json diagnostics;  // The latest that a run has sent, by URI.
  };
  // A run that has been asked to stop. It has a moment in which to save its proofs.
  struct Leaver {
    std::unique_ptr<Child> run;
    smt::WallClock since;
  };

  Files enter(const std::filesystem::path& file);
  void retire(std::unique_ptr<Child> run);
  void start_due_runs();
  void take_findings(Entry& entry);
  void publish(const Entry* changed);

  Outbox& outbox_;
  const Documents& documents_;
  const Settings& settings_;
  Abilities abilities_;
  Grouping grouping_{documents_};
  std::unique_ptr<smt::SolverFactory> solvers_ = smt::native_solvers();
  std::map<Files, Entry> entries_;
  std::map<std::filesystem::path, Files> homes_;  // Of the open documents.
  std::list<Leaver> leavers_;
  std::map<std::string, Json> published_;
};

}  // namespace whyrel::driver::lsp
