// How the theory front end gives up. Library turns a Rejection into a diagnostic, so none leaves this folder.
#pragma once

#include <fmt/core.h>

#include <exception>
#include <string>
#include <utility>

#include "frontend/source/diagnostics.h"

namespace whyrel::frontend::theory {

struct Rejection : std::exception {
  explicit Rejection(Diagnostic reason) : diagnostic(std::move(reason)) {}
  const char* what() const noexcept override { return diagnostic.message.c_str(); }

  // Its message is empty if the reason has been reported already. If its place is unknown, the catcher supplies one.
  Diagnostic diagnostic;
};

template <typename... Arguments>
[[noreturn]] void reject(const char* kind, Range range, fmt::format_string<Arguments...> format,
                         Arguments&&... arguments) {
  throw Rejection({Severity::Error, kind, range, fmt::format(format, std::forward<Arguments>(arguments)...)});
}

[[noreturn]] inline void reject_unsupported(Range range, std::string_view construct) {
  reject("unsupported", range, "a theory may not use {}", construct);
}

// Runs `action`. A rejection with no place gets `range`.
template <typename Action>
auto located_at(Range range, const Action& action) {
  try {
    return action();
  } catch (Rejection& rejection) {
    if (!rejection.diagnostic.range.known()) rejection.diagnostic.range = range;
    throw;
  }
}

}  // namespace whyrel::frontend::theory
