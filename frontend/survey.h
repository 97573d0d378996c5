// All that can be learnt of the names in a program, even one with errors. No verdict rests on it.
#pragma once

#include <vector>

#include "frontend/frontend.h"
#include "frontend/recorder.h"
#include "frontend/syntax/ast.h"

namespace whyrel::frontend {

struct Survey {
  std::vector<syntax::Unit> units;  // By UnitId.
  typed::Program program;           // After an error, only its declarations are whole.
  Recorder names;
  std::vector<std::vector<typed::UnitId>> visible;  // For each unit, those whose members it may use.
};

// Reports what `check` would.
Survey survey(Sources& sources, const std::vector<FileId>& files, const Options& options, Diagnostics& diagnostics);

}  // namespace whyrel::frontend
