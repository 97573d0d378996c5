// A symbolic state: the current version of each variable. Copies are cheap and share their structure.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <variant>

#include "vcgen/heap/region.h"
#include "vcgen/ir/expr.h"

namespace whyrel::vcgen {

// A term or a region for a variable. For a field, a function of the object, and of the member if it holds a region.
// The refperm is the region of null and the left references that are paired.
using VersionInfo = std::variant<Term, Region, smt::Function>;
// The pointer is its identity.
using Version = std::shared_ptr<const VersionInfo>;

class State {
 public:
  // Null if the variable still has its version of the procedure's start.
  Version find(ir::Variable variable) const;
  void set(ir::Variable variable, Version version);
  // Calls `visit` on each variable that the two states set differently, in time proportional to their number.
  void for_each_difference(const State& that, const std::function<void(ir::Variable)>& visit) const;

 private:
  struct Node;
  using Link = std::shared_ptr<const Node>;
  static Link with(const Link& node, std::uint32_t key, Version version);
  static void compare(const Link& a, const Link& b, std::uint32_t key, unsigned shift,
                      const std::function<void(ir::Variable)>& visit);

  Link root_;
};

}  // namespace whyrel::vcgen
