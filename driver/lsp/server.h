// `whyrel lsp`: the language server. docs/editors.md describes it.
#pragma once

#include "driver/lsp/settings.h"
#include "driver/pipeline/result.h"

namespace whyrel::driver::lsp {

struct Command {
  Request request;
};

// Speaks over standard input and output. Succeeds if the client asked for `shutdown` before the end.
ExitStatus serve(const Command& command, const FlagReader& read_flags);

}  // namespace whyrel::driver::lsp
