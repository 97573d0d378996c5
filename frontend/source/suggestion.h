#pragma once

#include <string>
#include <string_view>

#include "frontend/source/diagnostics.h"

namespace whyrel::frontend {

// Picks the known name that is most like an unknown one.
class Suggestion {
 public:
  Suggestion(std::string_view unknown, const Diagnostics& diagnostics);
  bool wanted() const { return wanted_; }
  void consider(std::string_view known);
  template <typename Map>
  Suggestion& consider_all(const Map& names) {
    for (auto entry = names.begin(); wanted_ && entry != names.end(); ++entry) consider(entry->first);
    return *this;
  }
  // Empty if no name is close enough.
  const std::string& best() const { return best_; }
  // The end of a message, which may be empty.
  std::string text() const;

 private:
  std::string_view unknown_;
  bool wanted_;
  std::string best_;
  std::size_t distance_;
};

}  // namespace whyrel::frontend
