// One program that has a file open in the editor: its run, its findings and its names.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "driver/lsp/grouping.h"
#include "driver/lsp/settings.h"
#include "driver/navigation/navigation.h"
#include "driver/system/child.h"

namespace whyrel::driver::lsp {

class Program {
 public:
  struct Names {
    frontend::Sources sources;
    navigation::Index index;
  };

  // A program that only imports a theory has that text as its `made_up` file.
  Program(Files files, std::optional<std::string> made_up, const Documents& documents, const Settings& settings);

  // Whether one of its inputs has changed since `reset`.
  bool is_stale() const;
  // Forgets all that it has found, and is then due. Gives the run that was under way, if one was.
  std::unique_ptr<Child> reset();
  // Ends the work where it is. Gives the run as `reset` does.
  std::unique_ptr<Child> stop();

  bool is_due() const { return !run_ && !is_finished(); }
  bool is_finished() const { return findings_.contains("summary"); }
  const Child* run() const { return run_.get(); }
  // That of the latest change to one of its buffers.
  std::int64_t revision() const { return revision_; }

  void start(smt::SolverFactory& solvers);
  // Takes in what the run has sent. Gives whether the findings have changed.
  bool attend();

  // See findings_of. Null until the run has sent some.
  const Json& findings() const { return findings_; }
  // Whether some run of it has, or has looked for the file.
  bool has_read(const std::filesystem::path& file) const { return read_.contains(file); }
  const Files& files() const { return files_; }
  const frontend::Options& language() const { return request_.language; }
  const Names& names();

 private:
  Files inputs() const;
  void read_flags();
  std::shared_ptr<const frontend::Unsaved> unsaved() const;
  int verify_and_send(const Child::Send& send) const;
  void learn_inputs();

  Files files_;
  std::optional<std::string> made_up_;
  const Documents& documents_;
  const Settings& settings_;
  Request request_;
  frontend::Stamps inputs_;  // What it has read, and what it may.
  std::set<std::filesystem::path> read_;
  std::int64_t revision_ = 0;
  std::string home_;  // The URI at which findings with no place are shown.
  std::unique_ptr<Child> run_;
  unsigned crashes_ = 0;
  Json findings_;
  std::optional<Names> names_;
};

}  // namespace whyrel::driver::lsp
