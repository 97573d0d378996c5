// Outcomes that are kept between runs. docs/portfolio.md describes the file.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>

#include "smt/solvers/answer.h"
#include "smt/workers/descriptor.h"

namespace whyrel::smt {

// A 128-bit hash.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;
  auto operator<=>(const Digest&) const = default;
};

// No operation fails: what cannot be read is a miss, and what cannot be written is dropped.
class Cache {
 public:
  struct Entry {
    Answer answer;
    Backend solver;
    bool operator==(const Entry&) const = default;
  };

  static constexpr std::size_t kDefaultBytes = std::size_t{8} << 20U;

  // $XDG_CACHE_HOME/whyrel, else $HOME/.cache/whyrel, else nothing. A relative path does not count.
  static std::optional<std::filesystem::path> default_directory();

  // Touches no file until it is used. Its file in `directory` never grows beyond `max_bytes`.
  explicit Cache(std::filesystem::path directory, std::size_t max_bytes = kDefaultBytes);

  std::optional<Entry> find(Digest key);
  void insert(Digest key, Entry entry);
  // Writes what was inserted since the last call.
  void save();

 private:
  // The position in the file of the bucket where the key belongs.
  std::size_t offset_of(Digest key) const;

  std::filesystem::path file_;
  std::size_t buckets_;
  Descriptor reader_;
  std::map<Digest, Entry> unsaved_;
};

}  // namespace whyrel::smt
