// A method, a bimethod or a lemma, as something for the interpreter to run.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "interpreter/interpreter.h"
#include "vcgen/ir/program.h"

namespace whyrel::explain {

struct Subject {
  std::string name;  // "Unit.member".
  typed::UnitId unit;
  std::variant<typed::MethodId, typed::BimethodId, const typed::Lemma*> member;
  bool relational = false;
  BySide<const typed::Signature*> signatures{};  // Null where there is none.

  bool is_lemma() const { return signatures.left == nullptr; }
  interpreter::Outcome run(const typed::Program& program, const interpreter::Input& input,
                           const interpreter::Options& options) const;
};

// Those that `name` stands for, with or without their unit's name before it.
std::vector<Subject> subjects_named(const typed::Program& program, std::string_view name);
// What the procedure is the proof of, if that can be run.
std::optional<Subject> subject_of(const typed::Program& program, const ir::Procedure& procedure);

}  // namespace whyrel::explain
