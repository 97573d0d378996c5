// Small problems and scratch folders for the tests of smt/.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "smt/portfolio/portfolio.h"
#include "smt/problem.h"

namespace whyrel::smt {

struct Sketch : Problem {
  Term integer(std::string_view name) { return store.fresh_constant(name, Store::kInt); }
  Term number(std::int64_t value) { return store.integer(value); }
  Term less(Term a, Term b) { return store.arithmetic(Kind::Less, {a, b}); }
  Term plus(Term a, Term b) { return store.arithmetic(Kind::Add, {a, b}); }
  Term times(Term a, Term b) { return store.arithmetic(Kind::Multiply, {a, b}); }
  Task& ask(Context context, Term claim) { return tasks.emplace_back(Task{.alternatives = {{context, claim}}}); }

  std::vector<Outcome> solved(const Options& options = {}) const {
    const Problem* const self = this;
    return solve({&self, 1}, options).outcomes[0];
  }
};

inline std::vector<std::string> statuses(const std::vector<Outcome>& outcomes) {
  std::vector<std::string> names;
  names.reserve(outcomes.size());
  for (const Outcome& outcome : outcomes) names.emplace_back(name_of(outcome.status));
  return names;
}

using Names = std::vector<std::string>;

class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = std::filesystem::temp_directory_path() / "whyrel-smt-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
    path_ = name;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace whyrel::smt
