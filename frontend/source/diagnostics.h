#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::frontend {

enum class Severity { Error, Warning };

// A change to the text that a message suggests.
struct Remedy {
  enum class Kind {
    Replace,  // `text` replaces the range.
    Enclose,  // `text` goes before the range, and `closing` after it.
    Import,   // The unit around the range imports the unit `text`.
  };
  Kind kind = Kind::Replace;
  Range range;
  std::string text;
  std::string closing;
  bool operator==(const Remedy&) const = default;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  // "input", "syntax", "type", "adequacy", "encapsulation", "limit", "unsupported", "usage", "vacuous", "redundant",
  // "linking", "no-goals" or "alignment".
  std::string kind;
  Range range;
  std::string message;  // Starts in lower case and has no full stop. Source text stands in `backquotes`.
  std::vector<Related> related;
  std::vector<Remedy> remedies;  // Any one will do.
};

// Collects messages. One that repeats an earlier one at the same place is dropped.
class Diagnostics {
 public:
  void error(std::string kind, Range range, std::string message, std::vector<Related> related = {}) {
    add({Severity::Error, std::move(kind), range, std::move(message), std::move(related)});
  }
  void warning(std::string kind, Range range, std::string message, std::vector<Related> related = {}) {
    add({Severity::Warning, std::move(kind), range, std::move(message), std::move(related)});
  }
  void add(Diagnostic diagnostic) {
    const auto repeats = [&](const Diagnostic& earlier) {
      return earlier.range == diagnostic.range && earlier.message == diagnostic.message;
    };
    errors_ += diagnostic.severity == Severity::Error ? 1 : 0;
    if (all_.size() < kMost && std::ranges::none_of(all_, repeats)) all_.push_back(std::move(diagnostic));
  }
  // For the message that was just reported at `range`.
  void suggest(Range range, Remedy remedy) {
    if (all_.empty() || all_.back().range != range || std::ranges::count(all_.back().remedies, remedy) != 0) return;
    all_.back().remedies.push_back(std::move(remedy));
  }

  const std::vector<Diagnostic>& all() const { return all_; }
  // Counts every error reported, dropped ones too.
  std::size_t error_count() const { return errors_; }
  bool has_errors() const { return errors_ != 0; }

 private:
  static constexpr std::size_t kMost = 1000;
  std::vector<Diagnostic> all_;
  std::size_t errors_ = 0;
};

}  // namespace whyrel::frontend
