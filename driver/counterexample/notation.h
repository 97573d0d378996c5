// Names for objects, and values as text.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "driver/counterexample/counterexample.h"

namespace whyrel::driver {

// An object is named after its class and numbered. On the right side the name has a prime.
class Notation {
 public:
  explicit Notation(const typed::Program& program) : program_(&program) {}

  const typed::Program& program() const { return *program_; }

  // Names the objects that have no name yet.
  void learn(const interpreter::State& state);
  void learn(const Story& story);
  void give_name(Side side, interpreter::Reference reference, const std::string& name);
  std::optional<interpreter::Reference> find(Side side, const std::string& name) const;

  std::string name(interpreter::Reference reference, Side side) const;
  std::string constructor_name(SortId sort, std::uint32_t constructor) const;
  std::string text(const interpreter::Value& value, Side side) const;

 private:
  const typed::Program* program_;
  BySide<std::map<interpreter::Reference, std::string>> names_;
  BySide<std::map<std::string, interpreter::Reference>> references_;
  BySide<std::map<ClassId, unsigned>> counts_;
};

}  // namespace whyrel::driver
