#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace whyrel::driver::lsp {

// Nothing unless it is a `file:` URI of this machine.
std::optional<std::filesystem::path> path_of_uri(std::string_view uri);

std::string uri_of_path(const std::filesystem::path& path);

// Escapes all but letters, digits, `-._~` and the characters in `kept`.
std::string percent_encoded(std::string_view bytes, std::string_view kept);
// A `%` that starts no escape stands for itself.
std::string percent_decoded(std::string_view uri);

}  // namespace whyrel::driver::lsp
