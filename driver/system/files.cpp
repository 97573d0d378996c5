#include "driver/system/files.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>

#include "driver/system/destination.h"

namespace whyrel::driver {

void fail_to(std::string_view verb, const std::filesystem::path& path, int error) {
  throw UsageError(fmt::format("cannot {} `{}`: {}", verb, path.string(), std::generic_category().message(error)));
}

std::string read_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) fail_to("read", path, EISDIR);
  const std::ifstream in(path, std::ios::binary);
  if (!in) fail_to("read", path, errno);
  std::ostringstream contents;
  contents << in.rdbuf();
  return std::move(contents).str();
}

void write_file(const std::filesystem::path& path, std::string_view contents) { Destination(path).write(contents); }

void print(std::FILE* stream, std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    fail_to("write", stream == stdout ? "/dev/stdout" : "/dev/stderr", errno);
  }
}

}  // namespace whyrel::driver
