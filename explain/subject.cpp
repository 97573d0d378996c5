#include "explain/subject.h"

#include <utility>

namespace whyrel::explain {

interpreter::Outcome Subject::run(const typed::Program& program, const interpreter::Input& input,
                                  const interpreter::Options& options) const {
  return std::visit(
      Overloaded{
          [&](const typed::Lemma* lemma) { return interpreter::run(program, unit, *lemma, input.state, options); },
          [&](auto id) { return interpreter::run(program, id, input, options); },
      },
      member);
}

std::vector<Subject> subjects_named(const typed::Program& program, std::string_view name) {
  std::vector<Subject> found;
  for (const typed::UnitId id : program.units.ids()) {
    const typed::Unit& unit = program.units[id];
    const auto offer = [&](const std::string& own, decltype(Subject::member) member,
                           BySide<const typed::Signature*> signatures) {
      std::string full = unit.name + "." + own;
      if (own != name && full != name) return;
      found.push_back({std::move(full), id, member, unit.kind == typed::Unit::Kind::Bimodule, signatures});
    };
    for (const typed::MethodId method : unit.methods) {
      offer(program.methods[method].name, method, {&program.methods[method].signature, nullptr});
    }
    for (const typed::BimethodId bimethod : unit.bimethods) {
      const typed::Bimethod& definition = program.bimethods[bimethod];
      offer(definition.name, bimethod, {&definition.signatures.left, &definition.signatures.right});
    }
    for (const typed::Lemma& lemma : unit.lemmas) offer(lemma.name, &lemma, {});
  }
  return found;
}

std::optional<Subject> subject_of(const typed::Program& program, const ir::Procedure& procedure) {
  using Kind = ir::Procedure::Subject;
  const Kind kind = procedure.subject;
  std::optional<Subject> found;
  if (kind != Kind::Method && kind != Kind::Bimethod && kind != Kind::Lemma) return found;
  for (const Subject& subject : subjects_named(program, procedure.owner)) {
    if (subject.is_lemma() == (kind == Kind::Lemma)) found = subject;
  }
  return found;
}

}  // namespace whyrel::explain
