#include "vcgen/proving/keys.h"

#include <concepts>
#include <type_traits>
#include <unordered_map>
#include <utility>

#include "vcgen/heap/values.h"

namespace whyrel::vcgen {
namespace {

// Each structure is taken apart by a structured binding, so a new member does not compile until it is dealt with here.
class Outliner {
 public:
  template <typename... Things>
  ProcedureKeys::Outline of(const Things&... things) && {
    put(things...);
    return {hasher_.finish(), std::move(uses_)};
  }

 private:
  template <typename... Things>
  void put(const Things&... things) {
    (add(things), ...);
  }

  template <typename Scalar>
  requires std::is_integral_v<Scalar> || std::is_enum_v<Scalar>
  void add(Scalar scalar) { hasher_.add(scalar); }
  template <typename Empty>
  requires std::is_empty_v<Empty>
  void add(Empty /*form*/) {}
  template <typename Tag>
  void add(Id<Tag> id) {
    if constexpr (std::constructible_from<ProcedureKeys::Definition, Id<Tag>>) {
      uses_.emplace_back(id);
    } else {
      put(id.index);
    }
  }
  void add(const std::string& text) { hasher_.add_text(text); }
  template <std::ranges::range List>
  void add(const List& list) {
    put(list.size());
    for (const auto& item : list) put(item);
  }
  template <typename Value>
  void add(const std::optional<Value>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  template <typename... Forms>
  void add(const std::variant<Forms...>& form) {
    put(form.index());
    std::visit([this](const auto& chosen) { this->put(chosen); }, form);
  }
  template <typename Value>
  void add(const BySide<Value>& pair) {
    put(pair.left, pair.right);
  }
  // A shared node or binder is spelled out once, and is a number from then on.
  template <typename Shared>
  void add(const std::shared_ptr<const Shared>& shared) {
    const auto [entry, is_new] = numbers_.try_emplace(shared.get(), numbers_.size());
    put(entry->second);
    if (is_new) put(*shared);
  }

  // clang-format off
  void add(const Type& it) { const auto& [kind, index, elements] = it; put(kind, index, elements); }
  void add(const Field& it) { const auto& [name, owner, type, range] = it; put(name, owner, type); }
  void add(const ArrayFields& it) { const auto& [length, slots] = it; put(length, slots); }
  void add(const Class& it) { const auto& [name, fields, array, range] = it; put(name, fields, array); }
  void add(const Global& it) { const auto& [name, type, range] = it; put(name, type); }
  void add(const Layout& it) { const auto& [classes, fields, globals] = it; put(classes, fields, globals); }

  void add(const ir::Variable& it) { const auto& [kind, side, index] = it; put(kind, side, index); }
  void add(const ir::BinderInfo& it) { const auto& [name, type] = it; put(name, type); }
  void add(const ir::Node& it) { const auto& [form, type, range] = it; put(form, type); }
  void add(const ir::Boolean& it) { const auto& [value] = it; put(value); }
  void add(const ir::Integer& it) { const auto& [digits] = it; put(digits); }
  void add(const ir::Read& it) { const auto& [variable] = it; put(variable); }
  void add(const ir::Bound& it) { const auto& [binder] = it; put(binder); }
  void add(const ir::FieldRead& it) { const auto& [field, object] = it; put(field, object); }
  void add(const ir::Image& it) { const auto& [field, region] = it; put(field, region); }
  void add(const ir::OfClass& it) { const auto& [id, region] = it; put(id, region); }
  void add(const ir::HasClass& it) { const auto& [id, reference] = it; put(id, reference); }
  void add(const ir::WellFormed& it) { const auto& [side, value] = it; put(side, value); }
  void add(const ir::Operation& it) { const auto& [op, operands] = it; put(op, operands); }
  void add(const ir::Conditional& it) { const auto& [test, then, otherwise] = it; put(test, then, otherwise); }
  void add(const ir::Apply& it) { const auto& [function, arguments] = it; put(function, arguments); }
  void add(const ir::DataOperation& it) { const auto& [kind, sort, constructor, field, operands] = it;
                                          put(kind, sort, constructor, field, operands); }
  void add(const ir::PredicateUse& it) { const auto& [predicate, arguments] = it; put(predicate, arguments); }
  void add(const ir::Quantifier& it) { const auto& [quantity, binders, body, triggers] = it;
                                       put(quantity, binders, body, triggers); }
  void add(const ir::Let& it) { const auto& [binder, value, body] = it; put(binder, value, body); }
  void add(const ir::At& it) { const auto& [label, value] = it; put(label, value); }
  void add(const ir::Agree& it) { const auto& [values] = it; put(values); }
  void add(const ir::AgreeOn& it) { const auto& [field, regions] = it; put(field, regions); }
  void add(const ir::Paired& it) { const auto& [side, reference] = it; put(side, reference); }

  void add(const ir::DataConstructor& it) { const auto& [name, fields] = it; put(name, fields); }
  void add(const ir::Sort& it) { const auto& [name, constructors, approximate] = it;
                                 put(name, constructors, approximate); }
  void add(const ir::Function& it) {
    // Only the interpreter reads the closure. The solvers get a fact in its place.
    const auto& [name, parameters, result, precondition, body, admission, measures, range, approximate, lookup,
                 closure] = it;
    put(name, parameters, result, precondition, body, admission, measures, approximate, lookup);
  }
  void add(const ir::Rule& it) { const auto& [name, formula] = it; put(name, formula); }
  void add(const ir::Predicate& it) { const auto& [name, parameters, body, rules, range] = it;
                                      put(name, parameters, body, rules); }
  void add(const ir::Fact& it) { const auto& [name, formula, admission, derived, range] = it;
                                 put(name, formula, admission, derived); }

  void add(const ir::Obligation& it) {
    const auto& [kind, range, message, related, role, assumption, side, hints, subjects, aspect] = it;
    put(kind, role);
  }
  void add(const ir::Assign& it) { const auto& [target, value] = it; put(target, value); }
  void add(const ir::Store& it) { const auto& [field, object, value] = it; put(field, object, value); }
  void add(const ir::Allocate& it) { const auto& [target, id, fields] = it; put(target, id, fields); }
  void add(const ir::Connect& it) { const auto& [references] = it; put(references); }
  void add(const ir::Change& it) { const auto& [variable, region] = it; put(variable, region); }
  void add(const ir::Havoc& it) { const auto& [changes, cause] = it; put(changes, cause); }
  void add(const ir::Assume& it) { const auto& [formula, trusted] = it; put(formula, trusted); }
  void add(const ir::Assert& it) { const auto& [formula, obligation, mode] = it; put(formula, obligation, mode); }
  void add(const ir::Label& it) { const auto& [id] = it; put(id); }
  void add(const ir::Branch& it) { const auto& [test, then, otherwise] = it; put(test, then, otherwise); }
  void add(const ir::Invariant& it) { const auto& [formula, on_entry, preserved] = it;
                                      put(formula, on_entry, preserved); }
  void add(const ir::Loop& it) { const auto& [invariants, frame, since, head, guard, body] = it;
                                 put(invariants, frame, since, head, guard, body); }
  void add(const ir::Statement& it) { const auto& [form, range] = it; put(form); }
  void add(const ir::Local& it) { const auto& [name, type, side, role, range] = it; put(name, type, side, role); }
  void add(const ir::Procedure& it) {
    const auto& [owner, subject, range, relational, locals, facts, admits, body] = it;
    put(subject, relational, locals, facts, admits, body);
  }
  void add(const Options& it) { const auto& [withheld, skip_trusted, induction_cases] = it;
                                put(withheld, skip_trusted, induction_cases); }
  // clang-format on

  smt::Hasher hasher_;
  std::vector<ProcedureKeys::Definition> uses_;
  std::unordered_map<const void*, std::size_t> numbers_{{nullptr, 0}};
};

}  // namespace

ProcedureKeys::ProcedureKeys(const ir::Program& program, const std::string& salt)
    : program_(program),
      shared_(Outliner().of(salt, program.layout, program.logic.sorts, identifies_partners(program)).digest) {}

const ProcedureKeys::Outline& ProcedureKeys::outline_of(Definition definition) {
  if (const auto found = outlines_.find(definition); found != outlines_.end()) return found->second;
  const auto& [sorts, functions, predicates, facts] = program_.logic;
  return outlines_[definition] =
             std::visit(Overloaded{[&table = functions](FunctionId id) { return Outliner().of(table[id]); },
                                   [&table = predicates](ir::PredicateId id) { return Outliner().of(table[id]); },
                                   [&table = facts](ir::FactId id) { return Outliner().of(table[id]); }},
                        definition);
}

// Definitions are numbered in the order in which they are reached.
smt::Digest ProcedureKeys::of(const ir::Procedure& procedure, const Options& options) {
  const Outline own = Outliner().of(procedure, options);
  std::vector<const Outline*> reached{&own};
  std::map<Definition, std::size_t> numbers;
  smt::Hasher hasher;
  hasher.add(shared_);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Outline& outline = *reached[next];
    hasher.add(outline.digest, outline.uses.size());
    for (const Definition use : outline.uses) {
      const auto [entry, is_new] = numbers.try_emplace(use, reached.size());
      if (is_new) reached.push_back(&outline_of(use));
      hasher.add(entry->second);
    }
  }
  return hasher.finish();
}

}  // namespace whyrel::vcgen
