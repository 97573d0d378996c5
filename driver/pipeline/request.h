// What a run is asked to do.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frontend/frontend.h"
#include "vcgen/proving/prover.h"

namespace whyrel::driver {

// The last stage that a run goes through.
enum class Stage { Parse, Check, Verify };

struct Line {
  std::filesystem::path file;
  std::uint32_t number = 0;  // From 1.
};

struct Request {
  std::vector<std::filesystem::path> paths;
  std::vector<std::pair<std::string, std::string>> texts;  // Names and contents of files that stand in for `paths`.
  std::shared_ptr<const frontend::Unsaved> unsaved;
  std::optional<Line> edited;  // The member that holds this line is proved first.
  Stage stage = Stage::Verify;
  frontend::Options language;
  smt::Options solving;  // The pipeline sets `cache`, `select` and `on_settled`.
  std::optional<std::filesystem::path> cache_directory;
  std::vector<std::string> only;
  bool strict = false;
  bool keep_going = false;    // Give each goal its full time, even in a member that has a failing run.
  double infer_seconds = 60;  // For each `auto`.
};

struct GoalResult;
struct Result;

// Takes a file's name and its SMT-LIB text. Gives whether it wants more.
using QuerySink = std::function<bool(const std::string& name, const std::string& query)>;

// How a caller follows a run. Each member does nothing unless it is replaced.
struct Observer {
  vcgen::Watcher watcher;
  std::function<void(const ir::Program&)> lowered = [](const ir::Program&) {};
  // Called with the results so far if the solvers leave goals unproved, before the search for counterexamples.
  std::function<void(const Result&)> unproved = [](const Result&) {};
  // If set, it is told of each goal as soon as the interpreter has refuted it, unless the program has an `auto`.
  std::function<void(const GoalResult&, const frontend::Sources&)> refuted;
  // If set, it gets the results so far: once the goals are known, and whenever one fails, gets a counterexample or is
  // the last of its member. A goal that is still open is Skipped. It also says that someone is waiting, so the run
  // shows what it can before it searches for the proof of an `auto`, and first tries the proof of an earlier text.
  std::function<void(const Result&)> advanced;
  // If set, it gets the query of each goal, unless the run is interrupted or breaks down.
  QuerySink queries;
};

}  // namespace whyrel::driver
