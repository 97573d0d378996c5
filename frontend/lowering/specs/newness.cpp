// A local or a result starts as null. By induction on a run, it holds nothing old if each assignment to it, anywhere,
// is of null, a new object, another such variable, or the result of a call that is one.
#include "frontend/lowering/specs/newness.h"

#include <algorithm>

#include "frontend/typed/walk.h"

namespace whyrel::frontend::lowering {
namespace {

class Newness {
 public:
  Newness(const Context& context, Side side) : context_(context), side_(side) {}

  bool holds(const typed::Expr& value, const typed::Block& code) {
    if (const auto* read = std::get_if<typed::SymbolRead>(&value->form)) return holds(read->symbol, code);
    const auto* call = std::get_if<typed::MethodCall>(&value->form);
    if (call == nullptr) return std::holds_alternative<typed::Null>(value->form);
    if (call->aligned) {
      const typed::Bimethod& bimethod = context_.program.bimethods[*call->aligned];
      if (!bimethod.body || !holds(bimethod.signatures[side_].result, commands_in(*bimethod.body)[side_])) return false;
    }
    return !call->method || std::ranges::all_of(context_.modules.definitions(*call->method), [&](MethodId id) {
      const typed::Method& method = context_.program.methods[id];
      return method.body && holds(method.signature.result, *method.body);
    });
  }

 private:
  bool holds(const typed::Symbol& variable, const typed::Block& code) {
    // The search is recursive, so it gives up on a long chain.
    constexpr std::size_t kMostVariables = 200;
    if (variable->kind == typed::SymbolInfo::Kind::Parameter || variable->extern_default) return false;
    if (!supposed_.insert(variable).second) return true;
    bool is_new = supposed_.size() <= kMostVariables;
    typed::for_each_command(code, [&](const typed::Command& command) {
      const typed::Target* target = typed::target_of(command);
      const auto* read = target != nullptr ? std::get_if<typed::SymbolRead>(&(*target)->form) : nullptr;
      if (read == nullptr || read->symbol != variable || std::holds_alternative<typed::New>(command.form)) return;
      const auto* assignment = std::get_if<typed::Assign>(&command.form);
      is_new = is_new && assignment != nullptr && holds(assignment->value, code);
    });
    return is_new;
  }

  const Context& context_;
  Side side_;
  std::set<typed::Symbol> supposed_;
};

}  // namespace

bool is_always_new(const Context& context, const typed::Expr& reference, const typed::Block& code, Side side) {
  return Newness(context, side).holds(reference, code);
}

}  // namespace whyrel::frontend::lowering
