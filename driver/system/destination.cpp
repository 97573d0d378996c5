#include "driver/system/destination.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "driver/system/files.h"
#include "smt/workers/descriptor.h"

namespace whyrel::driver {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;

bool is_open_as(int descriptor, const std::optional<FileIdentity>& identity) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && identity == FileIdentity(status.st_dev, status.st_ino);
}

// A new, hidden file. Signals wait while it exists, so that it is never left behind.
class TemporaryFile {
 public:
  explicit TemporaryFile(const fs::path& folder) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &mask_);
    for (int number = 0; number == 0 || (!file_ && errno == EEXIST); ++number) {
      path_ = folder / fmt::format(".whyrel-{}-{}.tmp", getpid(), number);
      file_ = smt::Descriptor(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE));
    }
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    if (file_) unlink(path_.c_str());
    sigprocmask(SIG_SETMASK, &mask_, nullptr);
  }

  const fs::path& path() const { return path_; }
  // Negative, with errno set, if it could not be made.
  int descriptor() const { return file_.get(); }

 private:
  sigset_t mask_{};
  fs::path path_;
  smt::Descriptor file_;
};

// While it lives, a write to a pipe that has no reader fails, and does not end the process.
class ClosedPipeGuard {
 public:
  ClosedPipeGuard() = default;
  ClosedPipeGuard(const ClosedPipeGuard&) = delete;
  ClosedPipeGuard& operator=(const ClosedPipeGuard&) = delete;
  ~ClosedPipeGuard() { std::signal(SIGPIPE, previous_); }

 private:
  void (*previous_)(int) = std::signal(SIGPIPE, SIG_IGN);
};

}  // namespace

std::optional<FileIdentity> identity_of(const fs::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino);
}

Destination::Destination(fs::path path) : given_(std::move(path)) {
  if (given_ == "-") {
    kind_ = Kind::StandardOutput;
    return;
  }
  // The links in /proc stand for open files, which may have no name.
  bool is_descriptor = false;
  try {
    real_ = fs::absolute(given_);
    if (!real_.has_filename()) real_ = real_.parent_path();
    for (int links = 0;; ++links) {
      if (links > kMostLinks) fail_to("write", given_, ELOOP);
      const fs::path folder = fs::weakly_canonical(real_.parent_path());
      real_ = (folder / real_.filename()).lexically_normal();
      if (!fs::is_symlink(real_)) break;
      is_descriptor = folder.string().starts_with("/proc/");
      if (is_descriptor) break;
      real_ = folder / fs::read_symlink(real_);
    }
  } catch (const fs::filesystem_error& error) {
    fail_to("write", given_, error.code().value());
  }

  identity_ = identity_of(real_);
  // Standard output and standard error are often one file, and then the name tells which is meant.
  const bool names_error = is_descriptor && real_.filename() == "2";
  if (identity_ && identity_ == identity_of("/dev/null")) {
    kind_ = Kind::Null;
  } else if (!names_error && is_open_as(STDOUT_FILENO, identity_)) {
    kind_ = Kind::StandardOutput;
  } else if (is_open_as(STDERR_FILENO, identity_)) {
    kind_ = Kind::StandardError;
  } else if (is_descriptor || fs::is_fifo(real_) || fs::is_character_file(real_)) {
    kind_ = Kind::Stream;
  }
}

void Destination::require(bool success) const {
  if (!success) fail_to("write", given_, errno);
}

// Permissions do not tell the whole truth, least of all to root, so a file is made in the deepest folder that exists.
void Destination::require_room_in(fs::path folder) const {
  for (const fs::path& name : real_) {
    if (name.native().size() > NAME_MAX) fail_to("write", given_, ENAMETOOLONG);
  }
  while (!identity_of(folder) && folder.has_relative_path()) folder = folder.parent_path();
  const TemporaryFile probe(folder);
  require(probe.descriptor() >= 0);
}

void Destination::require_writable_file() const {
  if (kind_ != Kind::File && kind_ != Kind::Stream) return;
  if (!given_.has_filename() || !real_.has_filename() || fs::is_directory(real_)) fail_to("write", given_, EISDIR);
  if (!identity_) {
    require_room_in(real_.parent_path());
  } else if (kind_ == Kind::File && !fs::is_regular_file(real_)) {
    throw UsageError(fmt::format("cannot write `{}`: it is neither a file nor a pipe", given_.string()));
  } else {
    require(access(real_.c_str(), W_OK) == 0);
  }
}

void Destination::require_writable_folder() const {
  if (kind_ == Kind::File) require_room_in(real_);
  if (kind_ == Kind::Stream) require_writable_file();
}

void Destination::write(std::string_view contents) const {
  const ClosedPipeGuard guard;
  if (kind_ == Kind::StandardOutput || kind_ == Kind::StandardError) {
    print(kind_ == Kind::StandardOutput ? stdout : stderr, contents);
  } else if (kind_ == Kind::Stream) {
    const smt::Descriptor stream(open(real_.c_str(), O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC));
    require(stream && smt::write_all(stream.get(), contents));
  } else if (kind_ == Kind::File && !replace(contents)) {
    overwrite(contents);
  }
}

// False if the file exists but cannot be renamed over: its folder forbids that, or it is mounted into a container.
bool Destination::replace(std::string_view contents) const {
  const auto forbidden = [&] {
    return identity_ && (errno == EACCES || errno == EPERM || errno == EROFS || errno == EBUSY);
  };
  std::error_code error;
  fs::create_directories(real_.parent_path(), error);
  if (error) fail_to("write", given_, error.value());
  const TemporaryFile temporary(real_.parent_path());
  const int file = temporary.descriptor();
  if (file < 0 && forbidden()) return false;
  require(file >= 0);
  if (struct stat old{}; stat(real_.c_str(), &old) == 0) {
    [[maybe_unused]] const int refused = fchown(file, old.st_uid, old.st_gid);
    fchmod(file, old.st_mode & ACCESSPERMS);
  }
  // A network file system may report a full disk only when a descriptor is closed.
  require(smt::write_all(file, contents) && close(dup(file)) == 0);
  if (std::rename(temporary.path().c_str(), real_.c_str()) == 0) return true;
  require(forbidden());
  return false;
}

// The space is claimed first, so that a full disk leaves the old contents.
void Destination::overwrite(std::string_view contents) const {
  const smt::Descriptor file(open(real_.c_str(), O_WRONLY | O_CLOEXEC));
  const auto size = static_cast<off_t>(contents.size());
  require(static_cast<bool>(file));
  require(size == 0 || fallocate(file.get(), FALLOC_FL_KEEP_SIZE, 0, size) == 0 || errno == EOPNOTSUPP);
  require(smt::write_all(file.get(), contents) && ftruncate(file.get(), size) == 0);
}

}  // namespace whyrel::driver
