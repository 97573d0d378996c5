// Names for objects, and values as text.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "explain/counterexample.h"

namespace whyrel::explain {

// An object is named after its class and numbered. On the right side the name has a prime.
class Notation {
 public:
  explicit Notation(const typed::Program& program) : program_(&program) {}

  const typed::Program& program() const { return *program_; }

  // Names the objects that have no name yet, those nearest to the variables first.
  void learn(const interpreter::State& state, const BySide<std::vector<interpreter::Variable>>& variables = {});
  void learn(const Story& story);
  void give_name(Side side, interpreter::Reference reference, const std::string& name);
  std::optional<interpreter::Reference> find(Side side, const std::string& name) const;

  // Those that have names, in the order of their naming.
  std::vector<interpreter::Reference> objects(const interpreter::Heap& heap, Side side) const;
  std::string name(interpreter::Reference reference, Side side) const;
  std::string constructor_name(SortId sort, std::uint32_t constructor) const;
  std::string text(const interpreter::Value& value, Side side) const;

 private:
  std::string unused_name(Side side, ClassId id);

  const typed::Program* program_;
  BySide<std::vector<interpreter::Reference>> order_;
  BySide<std::map<interpreter::Reference, std::string>> names_;
  BySide<std::map<std::string, interpreter::Reference>> references_;
  BySide<std::map<ClassId, unsigned>> counts_;
};

}  // namespace whyrel::explain
