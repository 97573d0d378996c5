// Runs a program's text on the reference interpreter.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "driver/counterexample/subject.h"

namespace whyrel::test::soundness {

struct IllTyped : std::logic_error {
  using std::logic_error::logic_error;
};

// Throws IllTyped, with the errors and the text.
typed::Program checked(const std::string& text);

// Its methods and bimethods.
std::vector<driver::Subject> subjects_of(const typed::Program& program);

// Visits the runs from small inputs that meet the precondition, and tells whether it tried them all. It tries at most
// `limit`, or three times as many for a bimethod, whose precondition excludes most.
bool run_on_small_inputs(const typed::Program& program, const driver::Subject& subject, std::size_t limit,
                         const std::function<void(const interpreter::Outcome&)>& visit);

}  // namespace whyrel::test::soundness
