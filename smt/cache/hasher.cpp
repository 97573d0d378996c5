#include "smt/cache/hasher.h"

#include <xxhash.h>

namespace whyrel::smt {

Digest Hasher::finish() {
  const XXH128_hash_t hash = XXH3_128bits(bytes_.data(), bytes_.size());
  bytes_.clear();
  return {hash.high64, hash.low64};
}

}  // namespace whyrel::smt
