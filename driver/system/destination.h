// Where an output's path leads, and how to write there without harm to what is there already.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>

namespace whyrel::driver {

// The device and the inode, which all names of a file share.
using FileIdentity = std::pair<dev_t, ino_t>;
std::optional<FileIdentity> identity_of(const std::filesystem::path& path);

// Whatever fails throws UsageError.
class Destination {
 public:
  enum class Kind {
    File,    // Or nothing yet, or a folder.
    Stream,  // A pipe, a terminal, or an open descriptor such as /dev/fd/3.
    Null,
    StandardOutput,  // `-`, or any other name for it.
    StandardError,
  };

  explicit Destination(std::filesystem::path path);

  Kind kind() const { return kind_; }
  const std::filesystem::path& given() const { return given_; }
  // Absolute, with symbolic links followed, dangling ones too.
  const std::filesystem::path& real() const { return real_; }
  const std::optional<FileIdentity>& identity() const { return identity_; }

  // Both leave everything as it is.
  void require_writable_file() const;
  void require_writable_folder() const;

  // A file is replaced whole or not at all, and keeps its permissions. Missing folders are made.
  void write(std::string_view contents) const;

 private:
  void require(bool success) const;
  void require_room_in(std::filesystem::path folder) const;
  bool replace(std::string_view contents) const;
  void overwrite(std::string_view contents) const;

  std::filesystem::path given_;
  std::filesystem::path real_;
  Kind kind_ = Kind::File;
  std::optional<FileIdentity> identity_;
};

}  // namespace whyrel::driver
