// Which hidden facts each method and bimethod needs, and which it may lose.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "frontend/lowering/code/usage.h"
#include "frontend/lowering/hiding/hidden.h"

namespace whyrel::frontend::lowering {

using Usages = std::map<Member, Usage>;

// The implicit part of a spec. A method's is about the left side.
struct Frame {
  std::set<Hidden> needs;     // They must hold before.
  std::set<Hidden> restores;  // They hold after.
  std::set<Hidden> loses;     // Private invariants that held before and need not hold after. All others still do.
  bool operator==(const Frame&) const = default;
};

class Reliance {
 public:
  Reliance(Context& context, Usages usages);

  const Usages& usages() const { return usages_; }
  const Frame& of(Member member) const { return frames_.at(member); }
  Frame of(const Step& step) const;

  // What the member calls. An interface's method calls each of its definitions.
  std::vector<Member> callees(Member member) const;
  // The members and all that they call, directly or not.
  std::set<Member> reached_from(std::vector<Member> members) const;

 private:
  Frame derive(Member member) const;
  Frame of(const Call& call) const;
  void pass_interface(Frame& frame, UnitId module, Side side) const;

  Context& context_;
  Usages usages_;
  std::map<Hidden, Footprint> invariants_;  // Each module's private invariants, with the boundary that frames them.
  std::map<Member, Frame> frames_;
};

}  // namespace whyrel::frontend::lowering
