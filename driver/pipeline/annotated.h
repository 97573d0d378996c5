// The user's program with inferred text put in, and its results as they bear on the user's own text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/pipeline/result.h"
#include "infer/infer.h"

namespace whyrel::driver {

struct Annotated {
  Result result;  // Has the new text and its diagnostics.
  typed::Program program;
  ir::Program lowered;
};

// Parses the edited text again, and checks that it only annotates `original`. Otherwise gives what is wrong with it.
std::variant<Annotated, std::string> annotate(const frontend::Sources& sources, const std::vector<FileId>& files,
                                              const typed::Program& original, const infer::Edits& edits,
                                              const Request& request);

// Whether some goal fails that other annotations might prove: one that no real run breaks.
bool might_be_mended(const Result& result);
// With each such goal open again.
Result without_guesses(Result result);

// Whether the result proves all that the findings say was found.
bool confirms(const Result& result, const infer::Inference& inference);

// Points the result at `sources`, and says what became of each request. A goal that rests on a guess is refuted only by
// a real run.
Result restate(Result result, const frontend::Sources& sources, const infer::Inference& inference, bool is_cached);

}  // namespace whyrel::driver
