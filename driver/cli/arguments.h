// The command line as a value.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "driver/bench/bench.h"
#include "driver/cli/inference_commands.h"
#include "driver/cli/member_commands.h"
#include "driver/cli/verify_command.h"
#include "driver/lsp/server.h"
#include "driver/pipeline/request.h"

namespace whyrel::driver {

// The answer to --help or --version.
struct ShowText {
  std::string text;
};

using Command = std::variant<ShowText, VerifyCommand, RunCommand, LoceqCommand, InferCommand, EquivCommand,
                             bench::Command, lsp::Command>;

// `arguments` does not include the program's name. Throws UsageError.
Command parse_arguments(const std::vector<std::string>& arguments);

// The request with more of the flags that `whyrel lsp` takes. Throws UsageError.
Request with_flags(Request request, const std::vector<std::string>& flags);

// The arguments of a `verify` with the same program and solver settings, but with no --timeout and no --only.
std::vector<std::string> arguments_for(const Request& request);

}  // namespace whyrel::driver
