// The cache is one hash table in a sparse file. Each record checks itself, so no lock, header or rename is needed:
// a record that is torn, damaged or of another format counts as an empty slot.
#include "smt/cache/cache.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <ctime>
#include <type_traits>
#include <utility>

namespace whyrel::smt {
namespace {

constexpr unsigned kFormat = 1;
// A hit renews a record that is older than this, so that eviction spares what is in use.
constexpr std::uint32_t kRenewalSeconds = 3600;

struct Record {
  Digest key;
  std::uint32_t written = 0;  // Seconds since 1970.
  std::uint32_t word = 0;     // An entry has its answer in the low half, and its solver in the high one.
  std::uint64_t checksum = 0;
};
static_assert(std::has_unique_object_representations_v<Record>);

using Bucket = std::array<Record, 8>;

std::uint64_t checksum_of(const Record& record) {
  return XXH3_64bits_withSeed(&record, offsetof(Record, checksum), kFormat);
}

bool is_intact(const Record& record) { return record.checksum == checksum_of(record); }

std::uint32_t current_time() { return static_cast<std::uint32_t>(std::time(nullptr)); }

// What lies beyond the end of the file is empty.
Bucket read_bucket(const Descriptor& file, std::size_t offset) {
  Bucket bucket{};
  return pread(file.get(), bucket.data(), sizeof bucket, static_cast<off_t>(offset)) < 0 ? Bucket{} : bucket;
}

// The key's own slot, else an empty one, else the oldest.
std::size_t slot_for(const Bucket& bucket, Digest key) {
  const auto worth = [&](const Record& record) {
    return std::pair(record.key != key, is_intact(record) ? record.written : 0);
  };
  return std::ranges::min_element(bucket, {}, worth) - bucket.begin();
}

constexpr std::size_t kNumbersInAWord = 8;

Digest key_of_part(Digest list, std::size_t length, std::size_t start) {
  Hasher hasher;
  hasher.add(list, length, start);
  return hasher.finish();
}

// Something other than a file may stand at the path, and opening it must not block.
constexpr int kOpenFlags = O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW;

}  // namespace

// Whoever can write to the folder can forge a proof. Of the folders above it, only new ones are made private.
void make_private_folder(const std::filesystem::path& folder) {
  std::filesystem::path prefix;
  for (const std::filesystem::path& name : folder) mkdir((prefix /= name).c_str(), S_IRWXU);
  const Descriptor own(open(folder.c_str(), O_RDONLY | O_DIRECTORY | kOpenFlags));
  if (struct stat status{}; own && fstat(own.get(), &status) == 0) fchmod(own.get(), status.st_mode & S_IRWXU);
}

std::optional<std::filesystem::path> Cache::default_directory() {
  for (const auto& [variable, below] : {std::pair("XDG_CACHE_HOME", "whyrel"), std::pair("HOME", ".cache/whyrel")}) {
    const char* base = std::getenv(variable);
    if (base != nullptr && *base == '/') return std::filesystem::path(base) / below;
  }
  return std::nullopt;
}

Cache::Cache(std::filesystem::path directory, std::size_t max_bytes)
    : file_(std::move(directory)), buckets_(std::max<std::size_t>(1, max_bytes / sizeof(Bucket))) {
  file_ /= fmt::format("proofs.v{}", kFormat);
}

std::size_t Cache::offset_of(Digest key) const { return key.low % buckets_ * sizeof(Bucket); }

std::optional<std::uint32_t> Cache::find_word(Digest key) {
  if (const auto found = unsaved_.find(key); found != unsaved_.end()) return found->second;
  if (!reader_) reader_ = Descriptor(open(file_.c_str(), O_RDONLY | kOpenFlags));
  if (!reader_) return std::nullopt;
  for (const Record& record : read_bucket(reader_, offset_of(key))) {
    if (record.key != key || !is_intact(record)) continue;
    if (current_time() - record.written > kRenewalSeconds) unsaved_.emplace(key, record.word);
    return record.word;
  }
  return std::nullopt;
}

std::optional<Cache::Entry> Cache::find(Digest key) {
  const std::optional<std::uint32_t> word = find_word(key);
  if (!word) return std::nullopt;
  return Entry{static_cast<Answer>(*word & 0xFFFFU), static_cast<Backend>(*word >> 16U)};
}

void Cache::insert(Digest key, Entry entry) {
  unsaved_[key] = static_cast<std::uint32_t>(entry.answer) | static_cast<std::uint32_t>(entry.solver) << 16U;
}

std::optional<std::vector<std::uint8_t>> Cache::find_list(Digest key, std::size_t length) {
  std::vector<std::uint8_t> list;
  for (std::size_t start = 0; start < length; start += kNumbersInAWord) {
    const std::optional<std::uint32_t> word = find_word(key_of_part(key, length, start));
    if (!word) return std::nullopt;
    for (std::size_t i = 0; i < kNumbersInAWord && list.size() < length; ++i) list.push_back(*word >> (4 * i) & 0xFU);
  }
  return list;
}

void Cache::insert_list(Digest key, const std::vector<std::uint8_t>& list) {
  for (std::size_t start = 0; start < list.size(); start += kNumbersInAWord) {
    std::uint32_t word = 0;
    for (std::size_t i = 0; i < kNumbersInAWord && start + i < list.size(); ++i)
      word |= std::uint32_t{list[start + i]} << (4 * i);
    unsaved_[key_of_part(key, list.size(), start)] = word;
  }
}

void Cache::save() {
  const std::map<Digest, std::uint32_t> entries = std::exchange(unsaved_, {});
  const std::size_t bound = buckets_ * sizeof(Bucket);
  rlimit file_size{};  // A write beyond this limit would kill the process.
  if (entries.empty() || getrlimit(RLIMIT_FSIZE, &file_size) != 0 || file_size.rlim_cur < bound) return;
  make_private_folder(file_.parent_path());
  const Descriptor file(open(file_.c_str(), O_RDWR | O_CREAT | kOpenFlags, S_IRUSR | S_IWUSR));
  if (!file || ftruncate(file.get(), static_cast<off_t>(bound)) != 0) return;
  for (const auto& [key, word] : entries) {
    Record record{key, current_time(), word};
    record.checksum = checksum_of(record);
    const std::size_t offset = offset_of(key) + slot_for(read_bucket(file, offset_of(key)), key) * sizeof record;
    if (pwrite(file.get(), &record, sizeof record, static_cast<off_t>(offset)) < 0) return;
  }
}

}  // namespace whyrel::smt
