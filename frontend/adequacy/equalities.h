// Which variables are known to hold the same value, on every path to a point.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace whyrel::frontend::adequacy {

// A partition of some variables into groups. Nothing is known of the others.
//
// The members of a group are equal. In an *open* group they may instead all hold arbitrary first values, drawn from one
// set, that no matched command has read. Two of those can be taken to be the same choice, once.
class Equalities {
 public:
  using Variable = std::uint32_t;
  struct Group {
    std::uint32_t id;
    bool is_open;
    bool operator==(const Group&) const = default;
  };

  std::optional<Group> find(Variable variable) const;
  Group new_group(bool is_open) { return {groups_++, is_open}; }
  void set(Variable variable, Group group);
  void forget_if(const std::function<bool(Variable)>& condition);

  // Whether the two hold the same value, or do from now on.
  bool unify(Variable one, Variable another);

  // What holds in both. Groups are numbered afresh, so that equal partitions compare equal.
  Equalities meet(const Equalities& that) const;

  bool operator==(const Equalities& that) const { return entries_ == that.entries_; }
  std::size_t size() const { return entries_.size(); }

 private:
  struct Entry {
    Variable variable;
    Group group;
    bool operator==(const Entry&) const = default;
  };

  std::vector<Entry> entries_;  // Sorted by variable.
  std::uint32_t groups_ = 0;
};

}  // namespace whyrel::frontend::adequacy
