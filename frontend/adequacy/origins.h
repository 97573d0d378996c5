// Where the values of locals come from, in two pieces of code that are walked in step.
//
// Each piece is put in static single assignment form, with one numbering of the assignments and joins for both. Two
// reads see the same value if on every path both see the same assignment, or both see a first value. That holds
// wherever the declarations stand, and however many variables the values are spread over.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "frontend/typed/expr.h"

namespace whyrel::frontend::adequacy {

class Origins {
 public:
  using Origin = std::size_t;
  using Locals = std::unordered_map<typed::Symbol, Origin>;
  // The left one belongs to the first piece of code.
  using Pair = BySide<Origin>;

  void declare(Side piece, const typed::Symbol& local);
  void declare_unknown(Side piece, const typed::Symbol& local);
  bool tracks(Side piece, const typed::Symbol& local) const { return current_[piece].contains(local); }
  Origin origin(Side piece, const typed::Symbol& local) const { return current_[piece].at(local); }

  void assign(const BySide<typed::Symbol>& locals);
  void may_allocate() { ++allocations_; }

  // Each of these takes the variables that the branches or the body assign.
  using Assigned = BySide<std::set<typed::Symbol>>;
  BySide<Locals> snapshot(const Assigned& assigned) const;
  void restore(const BySide<Locals>& snapshot);
  // Joins the current origins with those of another path.
  void join(const BySide<Locals>& other_path);

  struct Loop {
    BySide<Locals> heads;
    std::size_t enclosing;
  };
  Loop enter_loop(const Assigned& assigned);
  void leave_loop(const Loop& loop);

  // Only once the walk is over. An answer of false makes later answers meaningless.
  bool same_value(Pair origins);

 private:
  struct Node {
    enum class Kind { Default, Arbitrary, Unknown, Assignment, Join };
    Kind kind;
    std::size_t point = 0;  // Of an assignment or a join. Later ones have higher numbers.
    std::array<Origin, 2> incoming{};
    // When an arbitrary value is chosen: the innermost loop, and for references, how many allocations stand before.
    std::pair<std::size_t, std::size_t> moment{};
  };

  Origin add(Node node);
  bool same_choice(Pair origins);

  std::vector<Node> nodes_;
  BySide<Locals> current_;
  std::size_t points_ = 0;
  std::size_t loop_ = 0;
  std::size_t allocations_ = 0;
  std::set<std::pair<Origin, Origin>> compared_;
  std::map<Origin, Origin> partners_;
};

}  // namespace whyrel::frontend::adequacy
