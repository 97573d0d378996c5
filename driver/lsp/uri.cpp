#include "driver/lsp/uri.h"

#include <fmt/core.h>

#include <cctype>
#include <charconv>

namespace whyrel::driver::lsp {

std::optional<std::filesystem::path> path_of_uri(std::string_view uri) {
  const auto drop = [&uri](std::string_view prefix) {
    const bool is_there = uri.starts_with(prefix);
    if (is_there) uri.remove_prefix(prefix.size());
    return is_there;
  };
  if (!drop("file:")) return std::nullopt;
  if (drop("//")) drop("localhost");
  if (!uri.starts_with('/')) return std::nullopt;
  std::string path = percent_decoded(uri);
  if (path.find('\0') != std::string::npos) return std::nullopt;
  return path;
}

std::string percent_decoded(std::string_view uri) {
  std::string path;
  while (!uri.empty()) {
    unsigned char byte = 0;
    const bool is_escape = uri.size() >= 3 && uri.front() == '%' &&
                           std::from_chars(uri.data() + 1, uri.data() + 3, byte, 16).ptr == uri.data() + 3;
    path += is_escape ? static_cast<char>(byte) : uri.front();
    uri.remove_prefix(is_escape ? 3 : 1);
  }
  return path;
}

std::string uri_of_path(const std::filesystem::path& path) { return "file://" + percent_encoded(path.native(), "/"); }

std::string percent_encoded(std::string_view bytes, std::string_view kept) {
  std::string encoded;
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = (byte < 0x80 && std::isalnum(byte) != 0) ||
                          std::string_view("-._~").find(c) != std::string_view::npos ||
                          kept.find(c) != std::string_view::npos;
    encoded += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

}  // namespace whyrel::driver::lsp
