#include "explain/model.h"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "interpreter/inputs.h"

namespace whyrel::explain {
namespace {

using interpreter::Integer;
using interpreter::Reference;
using interpreter::Value;
using smt::Term;
using VariableKind = ir::Variable::Kind;

constexpr int kObservedElements = 2 * vcgen::kLongestShortArray;
constexpr std::size_t kMostHints = 24;

// Which terms it looks up does not depend on their values, so a dry run tells what to ask the solver for.
class Reader {
 public:
  using Lookup = std::function<smt::Value(Term)>;

  Reader(const ModelSource& source, Lookup lookup)
      : source_(source), store_(source.store), trace_(source.trace), lookup_(std::move(lookup)) {
    if (source.query.has_references) references_.push_back(trace_.null);
    references_.insert(references_.end(), source.query.objects.begin(), source.query.objects.end());
    for (const Term reference : references_) elements_.push_back(lookup_(reference));
  }

  Model run() && {
    model_.entry = update(trace_.entry);
    for (std::size_t i = 0; i < source_.goal.events; ++i) add_step(trace_.events.at(i));
    for (const Term application : source_.query.applications) add_application(application);
    return std::move(model_);
  }

 private:
  bool holds(Term formula) const { return lookup_(formula).truth; }
  bool mentions(smt::Function function) const { return source_.query.mentioned.contains(function); }

  Value plain(const smt::Value& value, const Type& type) const {
    using Kind = smt::Value::Kind;
    if (type.kind == Type::Kind::Unit) return {interpreter::UnitValue{}};
    if (value.kind == Kind::Bool) return {value.truth};
    if (value.kind == Kind::Int) return {Integer(value.digits, 10)};
    if (value.kind == Kind::Element && type.is_reference()) {
      const auto found = std::ranges::find(elements_, value);
      return found == elements_.end() ? Value{}
                                      : Value{Reference{static_cast<std::uint32_t>(found - elements_.begin())}};
    }
    if (value.kind == Kind::Unknown || type.kind != Type::Kind::Named) return {};
    if (value.kind == Kind::Element) return {interpreter::Opaque{type.sort_id(), value.element}};
    const auto& constructors = store_[store_[value.constructor].result].constructors;
    const auto index =
        std::ranges::find(constructors, value.constructor, &smt::Constructor::make) - constructors.begin();
    interpreter::Data data{type.sort_id(), static_cast<std::uint32_t>(index)};
    for (const Type& field : source_.program.logic.sorts[data.sort].constructors.at(data.constructor).fields) {
      data.fields.push_back(plain(value.fields.at(data.fields.size()), field));
    }
    return {std::move(data)};
  }

  Value value(Term term, const Type& type) const {
    if (type.kind == Type::Kind::Region) return {};
    if (type.kind != Type::Kind::Array) return plain(lookup_(term), type);
    const vcgen::ArrayAccess& access = trace_.arrays.at(store_[term].sort);
    const Value length = value(store_.apply(access.length, {term}), Type::integer());
    interpreter::Array elements;
    for (int i = 0; i < kObservedElements; ++i) {
      elements.push_back(value(store_.apply(access.get, {term, store_.integer(i)}), type.element()));
    }
    if (!mentions(access.length) && !mentions(access.get)) return {interpreter::Array{}};
    const auto* size = length.as<Integer>();
    constexpr int kLongest = 10'000;
    if (size == nullptr || *size < 0 || *size > kLongest) return {};
    elements.resize(size->get_ui(), Value(elements.back()));
    return {std::move(elements)};
  }

  // A region's symbol takes the member as one more argument.
  Value value(smt::Function symbol, std::vector<Term> arguments, const Type& type) const {
    if (type.kind != Type::Kind::Region) return value(store_.apply(symbol, arguments), type);
    interpreter::Region region;
    arguments.emplace_back();
    for (std::uint32_t i = 0; i < references_.size(); ++i) {
      arguments.back() = references_[i];
      if (holds(store_.apply(symbol, arguments))) region.insert({i});
    }
    return {std::move(region)};
  }

  // An object whose class the query does not mention gets the first such class.
  std::optional<ClassId> class_of(Term reference) const {
    std::optional<ClassId> found;
    std::optional<ClassId> spare;
    for (const ClassId id : source_.program.layout.classes.ids()) {
      const auto constant = trace_.classes.find(id);
      if (constant == trace_.classes.end() || !mentions(store_[constant->second].function)) {
        spare = spare.value_or(id);
      } else if (holds(store_.equal(store_.apply(trace_.class_of, {reference}), constant->second))) {
        found = id;
      }
    }
    return found ? found : spare;
  }

  void add_for_object(const vcgen::Unknown& unknown, Reference object, Update& out) const {
    const Term term = references_[object.index];
    const ir::Variable variable = unknown.variable;
    if (variable.kind == VariableKind::Field) {
      const Type& type = source_.program.layout.fields[FieldId{variable.index}].type;
      out.fields[variable][object] = value(unknown.function, {term}, type);
    } else if (variable.kind == VariableKind::Alloc) {
      const std::optional<ClassId> id = class_of(term);
      if (holds(store_.apply(unknown.function, {term})) && id) out.objects[variable.side][object] = *id;
    } else {
      const Value partner = value(trace_.partner ? store_.apply(*trace_.partner, {term}) : term, Type::reference());
      if (holds(store_.apply(unknown.function, {term})) && partner.known())
        out.pairs[object] = *partner.as<Reference>();
    }
  }

  Update update(const std::vector<vcgen::Unknown>& unknowns) {
    Update out;
    for (const vcgen::Unknown& unknown : unknowns) {
      if (!mentions(unknown.function)) continue;
      const ir::Variable variable = unknown.variable;
      model_.mentioned.insert(variable);
      if (variable.kind == VariableKind::Local) {
        out.variables[variable] = value(unknown.function, {}, source_.procedure.locals.at(variable.index).type);
      } else if (variable.kind == VariableKind::Global) {
        out.variables[variable] = value(unknown.function, {}, source_.program.layout.globals[{variable.index}].type);
      } else {
        for (std::uint32_t i = 1; i < references_.size(); ++i) add_for_object(unknown, {i}, out);
      }
    }
    return out;
  }

  void add_step(const vcgen::Event& event) {
    if (std::holds_alternative<vcgen::BranchEvent>(event.form)) return;
    Step step{.range = event.range};
    if (const auto* havoc = std::get_if<vcgen::HavocEvent>(&event.form)) {
      step.cause = havoc->cause;
      step.update = update(havoc->unknowns);
    } else if (const auto& made = std::get<vcgen::AllocateEvent>(event.form); !references_.empty()) {
      const Value reference = value(made.reference, Type::reference());
      const std::optional<ClassId> id = class_of(made.reference);
      if (reference.known() && id) step.update.objects[made.side][*reference.as<Reference>()] = *id;
    }
    if (holds(event.path)) model_.steps.push_back(std::move(step));
  }

  std::optional<Type> type_of(smt::Sort sort) const {
    if (sort == smt::Store::kInt) return Type::integer();
    if (trace_.sorts.contains(sort)) return Type::named(trace_.sorts.at(sort));
    if (!trace_.arrays.contains(sort)) return std::nullopt;
    const std::optional<Type> element = type_of(store_[trace_.arrays.at(sort).get].result);
    return element ? std::optional(Type::array(*element)) : std::nullopt;
  }

  void add_application(Term term) {
    const smt::Node& node = store_[term];
    if (const auto type = node.arguments.empty() ? type_of(node.sort) : std::nullopt) {
      const Value hint = value(term, *type);
      const auto same = [&](const Value& earlier) { return equal(earlier, hint) == interpreter::Truth::True; };
      if (model_.hints.size() < kMostHints && std::ranges::none_of(model_.hints, same)) model_.hints.push_back(hint);
    }
    const auto known = trace_.functions.find(node.function);
    if (known == trace_.functions.end()) return;
    const ir::Function& function = source_.program.logic.functions[known->second];
    if (function.body) return;
    Application application{known->second, {}, value(term, function.result)};
    for (std::size_t i = 0; i < node.arguments.size(); ++i) {
      application.arguments.push_back(value(node.arguments[i], function.parameters.at(i)->type));
    }
    model_.applications.push_back(std::move(application));
  }

  const ModelSource& source_;
  smt::Store& store_;
  const vcgen::Trace& trace_;
  Lookup lookup_;
  std::vector<Term> references_;  // Indexed by Reference.
  std::vector<smt::Value> elements_;
  Model model_;
};

}  // namespace

void Update::apply_to(interpreter::State& state, const Layout& layout) const {
  for (const Side side : kSides) {
    for (const auto& [reference, id] : objects[side]) state.heaps[side].objects.try_emplace(reference, id);
  }
  for (const auto& [variable, value] : variables) {
    interpreter::Heap& heap = state.heaps[variable.side];
    if (variable.kind != VariableKind::Global) continue;
    if (has_type(value, layout.globals[{variable.index}].type, heap)) heap.globals[{variable.index}] = value;
  }
  for (const auto& [variable, values] : fields) {
    interpreter::Heap& heap = state.heaps[variable.side];
    const Field& field = layout.fields[{variable.index}];
    for (const auto& [object, value] : values) {
      if (!heap.has_class(object, field.owner) || !has_type(value, field.type, heap)) continue;
      heap.objects.at(object).fields[{variable.index}] = value;
    }
  }
  for (const Side side : kSides) fit_lengths(layout, state.heaps[side]);
  for (const auto& [left, right] : pairs) {
    const auto object = state.heaps.left.objects.find(left);
    if (object == state.heaps.left.objects.end() || !state.heaps.right.has_class(right, object->second.id)) continue;
    if (!state.partner(Side::Right, right)) state.refperm.emplace(left, right);
  }
}

std::vector<Term> terms_to_observe(const ModelSource& source) {
  std::vector<Term> terms{smt::Store::kTrue};
  std::unordered_set<Term> seen{smt::Store::kTrue};
  Reader(source, [&](Term term) {
    if (seen.insert(term).second) terms.push_back(term);
    return smt::Value{};
  }).run();
  return terms;
}

Model read_model(const ModelSource& source, const std::vector<Term>& observed, const std::vector<smt::Value>& values) {
  std::unordered_map<Term, smt::Value> table;
  for (std::size_t i = 0; i < observed.size(); ++i) table.emplace(observed[i], values.at(i));
  return Reader(source, [&](Term term) { return table.at(term); }).run();
}

}  // namespace whyrel::explain
