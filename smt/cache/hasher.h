// The hash from which all keys of the cache are made.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace whyrel::smt {

// A 128-bit hash.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;
  auto operator<=>(const Digest&) const = default;
};

// Every sequence must go in after its length, so that different structures never give the same bytes.
class Hasher {
 public:
  template <typename... Scalars>
  void add(const Scalars&... scalars) {
    static_assert((std::has_unique_object_representations_v<Scalars> && ...));
    (bytes_.append(reinterpret_cast<const char*>(&scalars), sizeof scalars), ...);
  }

  void add_text(std::string_view text) {
    add(text.size());
    bytes_ += text;
  }

  // Also starts afresh.
  Digest finish();

 private:
  std::string bytes_;
};

}  // namespace whyrel::smt
