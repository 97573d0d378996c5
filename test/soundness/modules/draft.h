// A generated program of several units, before it is printed. Each layer uses only the layers before it.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::test::soundness::modules {

// Names a part that can be dropped. A command has one tag in all the modules and biprograms that hold it.
using Tag = std::string;

// region`name, or the global `name` if there is no region.
struct Location {
  std::string region;
  std::string name;

  std::string text() const { return region.empty() ? name : region + "`" + name; }
  auto operator<=>(const Location&) const = default;
};

struct Effects {
  std::set<Location> reads;
  std::set<Location> writes;
};

struct Command {
  enum class Kind { Assignment, Allocation, Havoc, Call };
  Tag tag;
  Kind kind = Kind::Assignment;
  std::string target;
  std::string text;
  std::string guard;   // Of an `if` around it.
  bool loops = false;  // It runs twice, in a `while`.
  Effects effects;     // Without the callee's.
  Tag callee;
  std::string region;  // Stands for the callee's `{k}`. Empty if the argument is fresh.
};

// What each module does at one point of a method.
struct Step {
  std::vector<std::optional<Command>> commands;
  bool aligned = true;  // In a biprogram, as far as the two commands allow.
};

struct Clause {
  Tag tag;
  std::string formula;
  Tag basis;  // Of the invariant that it repeats, with which it is dropped.
};

struct Spec {
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  std::vector<Clause> start;  // Further preconditions, for as long as nothing calls the member.
};

struct Method {
  enum class Result { Unit, Number, Object };
  Tag tag;
  std::string name;
  bool takes_number = false;  // n
  bool takes_object = false;  // k
  Result result = Result::Unit;
  bool exported = false;
  bool reads_what_it_writes = true;
  Spec spec;
  std::vector<Step> steps;
};

struct Module {
  Tag tag;
  std::string name;
  bool implements = false;
  std::vector<Clause> invariants;
};

struct Import {
  Tag tag;
  std::size_t layer = 0;
  std::vector<std::string> units;  // One for each module of the importer.
  bool in_interface = false;
  std::optional<std::size_t> link;  // The layer of the bimodule after `related by`.
};

struct Hidden {
  Tag tag;
  Location location;
};

// Modules with the same methods, and the interface of some or all of them.
struct Family {
  Tag tag;
  std::string interface;  // Empty if there is none.
  std::vector<std::string> globals;
  std::vector<Hidden> boundary;
  std::vector<Clause> invariants;
  std::vector<Import> imports;
  std::set<std::size_t> below;  // The layers that it imports, directly or not.
  std::vector<Clause> owed;     // The invariants that it sees in those.
  std::vector<Module> modules;
  std::vector<Method> methods;
};

struct Bimethod {
  Tag tag;
  Method method;  // With the commands of the two sides. Its tag is the bimethod's if the modules have no such method.
  Spec spec;      // Besides local equivalence.
};

struct Bimodule {
  Tag tag;
  std::string name;
  std::size_t family = 0;
  BySide<std::size_t> sides{};
  std::vector<Import> imports;
  std::set<std::size_t> below;
  std::vector<Clause> couplings;
  std::vector<Bimethod> bimethods;
};

// How often each feature appears, in percent. Drafts differ widely in this, so that rare features meet.
struct Climate {
  std::size_t objects, interfaces, strays, third_modules, boundaries, overlaps, loose_boundaries;
  std::size_t public_invariants, private_invariants, couplings, leaks, havocs, guards, loops;
  std::size_t imports, module_imports, helpers, bimodules, bimodule_imports, free_bimethods, one_sided, links;
  std::size_t late_bimodules, insistence, like_modules;
  bool all_exists;
};

struct Draft {
  Climate climate{};
  std::vector<std::variant<Family, Bimodule>> layers;
  std::set<Tag> dropped;
  std::size_t tags = 0;

  Tag new_tag() { return std::to_string(++tags); }
  bool has(const Tag& tag) const { return !dropped.contains(tag); }
  const Family* family(std::size_t layer) const { return std::get_if<Family>(&layers.at(layer)); }
  const Bimodule* bimodule(std::size_t layer) const { return std::get_if<Bimodule>(&layers.at(layer)); }
};

}  // namespace whyrel::test::soundness::modules
