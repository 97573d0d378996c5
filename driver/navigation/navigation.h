// What an editor asks about the names of a program. The text may have errors of any kind.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/frontend.h"

namespace whyrel::driver::navigation {

struct Place {
  FileId file;
  Position position;
};

enum class SymbolKind {
  Interface,
  Module,
  Bimodule,
  Class,
  Field,
  Global,
  Method,
  Predicate,
  Lemma,
  Invariant,
  Type,
  Function,
  Constructor,
  Variable,
  Theory,
  Keyword,
};

struct Hover {
  Range range;
  std::string markdown;
};

struct Symbol {
  std::string name;
  std::string detail;
  SymbolKind kind;
  Range whole;
  Range name_range;
  std::string owner;  // As GoalResult::owner spells it, for a member that can have goals. Otherwise empty.
  std::vector<Symbol> children;
};

struct Completion {
  std::string label;
  std::string detail;
  SymbolKind kind;
};

class Index {
 public:
  // Parses and checks `files`, which may load theories into `sources`. Puts what frontend::check would report into
  // `diagnostics`, and keeps its own copy of what it needs.
  static Index build(frontend::Sources& sources, const std::vector<FileId>& files, const frontend::Options& options,
                     frontend::Diagnostics& diagnostics);

  // A place at the end of a name counts as on it.
  std::optional<Hover> hover(Place place) const;
  std::vector<Range> definition(Place place) const;
  std::vector<Range> references(Place place, bool with_declaration) const;
  std::vector<Symbol> outline(FileId file) const;
  // All that can stand at the place. The caller filters by what has been typed of the name.
  std::vector<Completion> completions(Place place) const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace whyrel::driver::navigation
