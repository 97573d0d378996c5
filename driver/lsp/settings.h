// The flags under which a program is verified.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "driver/pipeline/request.h"

namespace whyrel::driver::lsp {

// Gives the request with these flags of the command line added. Throws UsageError.
using FlagReader = std::function<Request(Request, const std::vector<std::string>&)>;

struct Settings {
  Request defaults;  // From the server's command line.
  FlagReader read_flags;
  std::vector<std::string> flags;  // The client's.
  std::filesystem::path root;      // Of the workspace. May be empty.

  // A relative `-L` among the words starts from `folder`. Throws UsageError.
  Request with(Request request, const std::vector<std::string>& words, const std::filesystem::path& folder) const {
    const std::size_t known = request.language.theory_path.size();
    request = read_flags(std::move(request), words);
    std::vector<std::filesystem::path>& path = request.language.theory_path;
    for (std::size_t i = known; i < path.size(); ++i) path[i] = folder / path[i];
    return request;
  }
};

}  // namespace whyrel::driver::lsp
