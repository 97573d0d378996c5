// Outcomes that are kept between runs. docs/portfolio.md describes the file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "smt/cache/hasher.h"
#include "smt/solvers/answer.h"
#include "smt/workers/descriptor.h"

namespace whyrel::smt {

// Makes the folder if need be, and lets only its owner in.
void make_private_folder(const std::filesystem::path& folder);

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
  // For a list of small numbers, each below 16, whose length the reader knows. It is found whole or not at all, though
  // its parts may be from different writers.
  std::optional<std::vector<std::uint8_t>> find_list(Digest key, std::size_t length);
  void insert_list(Digest key, const std::vector<std::uint8_t>& list);
  // Writes what was inserted since the last call.
  void save();

 private:
  // The position in the file of the bucket where the key belongs.
  std::size_t offset_of(Digest key) const;
  std::optional<std::uint32_t> find_word(Digest key);

  std::filesystem::path file_;
  std::size_t buckets_;
  Descriptor reader_;
  std::map<Digest, std::uint32_t> unsaved_;
};

}  // namespace whyrel::smt
