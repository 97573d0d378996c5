#include "frontend/adequacy/lemmas.h"

#include "frontend/typed/walk.h"

namespace whyrel::frontend::adequacy {

Harmless::Harmless(const typed::Program& program) {
  for (const typed::MethodId id : program.methods.ids()) {
    const std::optional<typed::Block>& body = program.methods[id].body;
    body ? survey(id, *body) : exclude(id);
  }
  for (const typed::BimethodId id : program.bimethods.ids()) {
    const std::optional<typed::Biblock>& body = program.bimethods[id].body;
    if (!body) {
      exclude(id);
      continue;
    }
    const BySide<typed::Block> code = typed::commands_in(*body);
    for (const Side side : kSides) survey(id, code[side]);
  }
}

void Harmless::survey(Callee caller, const typed::Block& code) {
  typed::for_each_command(code, [&](const typed::Command& command) {
    const typed::Target* target = typed::target_of(command);
    if ((target != nullptr && std::holds_alternative<typed::GlobalRead>((*target)->form)) ||
        std::holds_alternative<typed::FieldAssign>(command.form) ||
        std::holds_alternative<typed::IndexAssign>(command.form) || std::holds_alternative<typed::New>(command.form)) {
      exclude(caller);
    }
  });
  typed::for_each_call(code, [&](const typed::MethodCall& call) {
    if (call.method) callers_[*call.method].push_back(caller);
    if (call.aligned) callers_[*call.aligned].push_back(caller);
    if (!holds_of(call)) exclude(caller);
  });
}

void Harmless::exclude(Callee callee) {
  for (std::vector pending{callee}; !pending.empty();) {
    const Callee next = pending.back();
    pending.pop_back();
    if (excluded_.insert(next).second) pending.insert(pending.end(), callers_[next].begin(), callers_[next].end());
  }
}

bool Harmless::holds_of(const typed::MethodCall& call) const {
  return !(call.method && excluded_.contains(*call.method)) && !(call.aligned && excluded_.contains(*call.aligned));
}

}  // namespace whyrel::frontend::adequacy
