// Proposes biprograms and annotations, as edits of the source text. Nothing here is trusted.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "infer/prune/prune.h"
#include "infer/samples/refutation.h"
#include "infer/text/edits.h"
#include "vcgen/proving/prover.h"

namespace whyrel::infer {

struct Options {
  frontend::Options language;
  smt::Options solving;
  std::optional<std::filesystem::path> cache_directory;
  double seconds = 60;  // For each request.
};

// What became of a bimethod whose body is `auto`, or of a member that has `invariant auto`.
struct Finding {
  std::string owner;
  Range request;
  bool is_body = false;
  bool is_found = false;
  bool ran_out_of_time = false;
  std::vector<std::string> methods;  // Those whose annotations it had to look after.
  double seconds = 0;

  // For a body that was not found.
  std::optional<Refutation> refutation;
  std::string attempt;  // The closest one.
  std::vector<Lack> lacks;
};

struct Inference {
  Edits edits;
  std::vector<Finding> findings;
};

bool has_requests(const typed::Program& program);

// It forks. The same program and options give the same edits, unless time runs out.
Inference infer(const typed::Program& program, const frontend::Sources& sources, const Options& options,
                const vcgen::Watcher& watcher);

}  // namespace whyrel::infer
