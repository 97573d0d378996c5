#include "frontend/lowering/specs/behaviour.h"

#include <algorithm>
#include <iterator>

#include "frontend/lowering/specs/contract.h"
#include "frontend/lowering/specs/newness.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::lowering {
namespace {

class Survey {
 public:
  explicit Survey(const Context& context) : context_(context) {}

  Behaviour of(BimethodId root) {
    note_callee(root);
    while (!pending_.empty()) {
      const typed::Bimethod& bimethod = context_.program.bimethods[pending_.back()];
      pending_.pop_back();
      if (bimethod.body) {
        survey(*bimethod.body);
        continue;
      }
      for (const Side side : kSides) {
        const std::set<ir::Variable> written = declared_writes(bimethod, side);
        if (!written.contains(ir::Variable::alloc(side))) continue;
        result_.may_connect = true;
        result_.may_pair_old = {true, true};
      }
    }
    return std::move(result_);
  }

  std::set<ir::Variable> trusted_writes() const {
    std::set<ir::Variable> written;
    for (const MethodId id : context_.program.methods.ids()) {
      if (!context_.program.methods[id].body && context_.modules.definitions(id) == std::vector{id})
        add_writes(id, Side::Left, written);
    }
    for (const typed::Bimethod& bimethod : context_.program.bimethods) {
      for (const Side side : kSides) {
        if (!bimethod.body) written.merge(declared_writes(bimethod, side));
      }
    }
    return written;
  }

 private:
  void add_writes(const typed::Effects& effects, Side side, std::set<ir::Variable>& out) const {
    for (const typed::Location& location : effects.writes) {
      std::visit(
          Overloaded{
              [&](const typed::GlobalLocation& form) { out.insert(ir::Variable::global(form.global, side)); },
              [&](const typed::AllocLocation&) { out.insert(ir::Variable::alloc(side)); },
              [&](const typed::FieldLocation& form) {
                for (const FieldId field : form.field ? std::vector{*form.field} : context_.layout.fields.ids()) {
                  out.insert(ir::Variable::field(field, side));
                }
              },
          },
          location.form);
    }
  }

  void add_writes(MethodId id, Side side, std::set<ir::Variable>& out) const {
    const typed::Method& method = context_.program.methods[id];
    add_writes(method.effects, side, out);
    if (method.implements) add_writes(*method.implements, side, out);
  }

  std::set<ir::Variable> declared_writes(const typed::Bimethod& bimethod, Side side) const {
    std::set<ir::Variable> written;
    if (bimethod.effects) {
      add_writes((*bimethod.effects)[side], side, written);
    } else if (const auto method = counterpart(context_, bimethod, side)) {
      add_writes(*method, side, written);
    }
    return written;
  }

  void note_callee(BimethodId id) {
    if (seen_.insert(id).second) pending_.push_back(id);
  }

  void survey(const typed::Biblock& body) {
    const BySide<typed::Block> commands = commands_in(body);
    typed::for_each_bicommand(body, [&](const typed::Bicommand& command) {
      const auto* connect = std::get_if<typed::Connect>(&command.form);
      if (connect == nullptr) return;
      result_.may_connect = true;
      for (const Side side : kSides) {
        bool& pairs_old = result_.may_pair_old[side];
        pairs_old = pairs_old || !is_always_new(context_, connect->references[side], commands[side], side);
      }
    });
    for (const Side side : kSides) {
      typed::for_each_command(commands[side], [&](const typed::Command& command) { survey(command, side); });
      for_each_call(commands[side], [&](const typed::MethodCall& call) {
        if (call.method) add_writes(*call.method, side, result_.written);
        if (!call.aligned) return;
        result_.written.merge(declared_writes(context_.program.bimethods[*call.aligned], side));
        note_callee(*call.aligned);
      });
    }
  }

  void survey(const typed::Command& command, Side side) {
    std::set<ir::Variable>& written = result_.written;
    const auto assigns = [&](const typed::Target& target) {
      const auto* global = std::get_if<typed::GlobalRead>(&target->form);
      if (global != nullptr) written.insert(ir::Variable::global(global->global, side));
    };
    std::visit(Overloaded{
                   [&](const typed::Assign& form) { assigns(form.target); },
                   [&](const typed::Havoc& form) { assigns(form.target); },
                   [&](const typed::New& form) {
                     assigns(form.target);
                     written.insert(ir::Variable::alloc(side));
                   },
                   [&](const typed::FieldAssign& form) { written.insert(ir::Variable::field(form.field, side)); },
                   [&](const typed::IndexAssign& form) {
                     written.insert(ir::Variable::field(
                         context_.layout.classes[form.object->type.class_id()].array.value().slots, side));
                   },
                   [](const auto&) {},
               },
               command.form);
  }

  const Context& context_;
  std::set<BimethodId> seen_;
  std::vector<BimethodId> pending_;
  Behaviour result_;
};

}  // namespace

const Behaviour& behaviour_of(Context& context, BimethodId id) {
  if (!context.behaviours.contains(id)) context.behaviours.emplace(id, Survey(context).of(id));
  return context.behaviours.at(id);
}

std::set<FieldId> fixed_lengths(const Context& context) {
  const std::set<ir::Variable> written = Survey(context).trusted_writes();
  std::set<FieldId> fixed;
  for (const Class& declared : context.layout.classes) {
    const auto is_written = [&](Side side) {
      return written.contains(ir::Variable::field(declared.array->length, side));
    };
    if (declared.array && std::ranges::none_of(kSides, is_written)) fixed.insert(declared.array->length);
  }
  return fixed;
}

}  // namespace whyrel::frontend::lowering
