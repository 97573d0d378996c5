// What a worker tells its parent after each check, and how that travels through a pipe.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "smt/solvers/answer.h"

namespace whyrel::smt {

struct Report {
  Answer answer = Answer::Crash;
  std::string reason;
  double seconds = 0;
  std::uint64_t resources = 0;
  std::vector<Value> model;

  bool operator==(const Report&) const = default;
};

// A worker stops after such an answer, as its state can no longer be trusted.
inline bool is_failure(Answer answer) { return answer == Answer::Crash || answer == Answer::OutOfMemory; }

std::string encode(const Report& report);
// Removes the first report from `bytes`, if all of it is there.
std::optional<Report> take_report(std::string& bytes);

}  // namespace whyrel::smt
