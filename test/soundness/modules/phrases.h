// Random commands and formulas.
//
// A name's first letter gives its type: `p` and `q` are regions, `r` is a reference, and other globals are integers.
// The one class has the integer fields `f` and `h` and the reference `next`.
#pragma once

#include <string>
#include <vector>

#include "test/soundness/generator/dice.h"
#include "test/soundness/modules/draft.h"

namespace whyrel::test::soundness::modules {

using Names = std::vector<std::string>;

inline bool is_region(const std::string& global) { return global[0] == 'p' || global[0] == 'q'; }
inline bool is_reference(const std::string& global) { return global[0] == 'r'; }
inline bool is_number(const std::string& global) { return !is_region(global) && !is_reference(global); }

template <typename T>
T any_of(Dice& dice, const std::vector<T>& items) {
  return items[dice.below(items.size())];
}

// What the code and the claims of one layer may mention.
struct Vocabulary {
  Names hidden;                  // The globals of its own boundary.
  Names open;                    // Other globals.
  std::vector<Location> fields;  // The rest of its own boundary.
  Names regions;                 // Those of all the boundaries that it sees.
  std::vector<Method> callees;
};

class Phrases {
 public:
  Phrases(Dice& dice, Draft& draft, const Vocabulary& words)
      : dice_(dice), draft_(draft), climate_(draft.climate), words_(words) {}

  // Gives the method a body in each of `count` modules, which mostly do the same. A client's is longer.
  void write_bodies(Method& method, std::size_t count, bool client);

  std::string invariant();
  // That something in the boundary is not negative, and that it is not positive. Most code keeps one of the two.
  Names signs();
  std::string coupling(const std::vector<Clause>& invariants);  // Those of the related modules.
  std::string postcondition(const Method& method);
  std::string relational_postcondition(const Method& method);

 private:
  // One command in the making. All its fields are those of `object`.
  struct Site {
    Command command;
    std::string object;
    std::string region;  // For the effects. Empty if the object is fresh.
    std::string within;  // A region of the boundary, in which the object must lie.
    bool uses_object = false;
  };

  Site open_site();
  Command close(Site site);
  std::string object(Site& site);
  std::string field(Site& site, std::set<Location>& accesses);
  std::string atom(Site& site, bool hidden_too);
  std::string number(Site& site, bool hidden_too);
  std::string target(Site& site);
  bool is_hidden(const Command& command) const;

  Command command();
  Command assignment(const std::string& variable);
  Command move();
  Command call(const Method& callee, const std::string& variable);
  Command creation(const std::string& variable);
  std::vector<Method> callees(Method::Result result) const;
  Step vary(const Command& usual, std::size_t count, const std::function<std::optional<Command>()>& other);

  std::string stored_number();
  std::string fact();
  std::string relation();

  Dice& dice_;
  Draft& draft_;
  const Climate& climate_;
  const Vocabulary& words_;
  Names numbers_;  // The parameters and locals in scope.
  Names objects_;
  bool client_ = false;
  bool varying_ = false;  // The command is for one module alone.
  std::size_t variation_ = 0;
};

}  // namespace whyrel::test::soundness::modules
