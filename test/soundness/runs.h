// Runs a program's text on the reference interpreter.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "explain/subject.h"
#include "frontend/frontend.h"

namespace whyrel::test::soundness {

inline constexpr std::uint64_t kSteps = 2'000;  // For one run.

struct IllTyped : std::logic_error {
  using std::logic_error::logic_error;
};

// Throws IllTyped, with the errors and the text.
typed::Program checked(const std::string& text, const frontend::Options& language = {});

// The input that a run started from.
interpreter::Input input_of(const interpreter::Snapshot& initial);
// What `new` gives. It does not depend on how the two sides are interleaved.
interpreter::Value fresh_reference(Side side, const interpreter::State& state);

// Its lemmas, methods and bimethods.
std::vector<explain::Subject> subjects_of(const typed::Program& program);

// Visits the runs from small inputs that no precondition or assumption cuts off before something goes wrong, and tells
// whether it tried them all. It tries at most `limit`, or three times as many for a bimethod, whose precondition
// excludes most.
bool run_on_small_inputs(const typed::Program& program, const explain::Subject& subject, bool all_exists,
                         std::size_t limit, const std::function<void(const interpreter::Outcome&)>& visit);

}  // namespace whyrel::test::soundness
