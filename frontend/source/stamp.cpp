#include "frontend/source/stamp.h"

#include <sys/stat.h>

namespace whyrel::frontend {

Stamp stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

}  // namespace whyrel::frontend
