#pragma once

#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace whyrel::driver {

// A request that cannot be carried out, through no fault of the tool. The message starts in lower case.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws UsageError, with the words for `error`, a value of errno.
[[noreturn]] void fail_to(std::string_view verb, const std::filesystem::path& path, int error);

// All throw UsageError. Writing is as Destination::write.
std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, std::string_view contents);
void print(std::FILE* stream, std::string_view text);

}  // namespace whyrel::driver
