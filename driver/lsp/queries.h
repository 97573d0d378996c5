// The requests about one document.
#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "driver/lsp/places.h"
#include "driver/lsp/program.h"

namespace whyrel::driver::lsp {

struct Query {
  const Json& params;
  const Json& capabilities;  // The client's.
  const Program& program;
  const navigation::Index& index;
  Places& places;
  FileId file;
};

// Gives nothing if the answer has to wait for the program's run.
using QueryHandler = std::optional<Json> (*)(const Query&);

// By method.
const std::map<std::string_view, QueryHandler>& query_handlers();

// Those of the server that go with them.
Json query_capabilities();

}  // namespace whyrel::driver::lsp
