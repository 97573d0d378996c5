// Declarations of types, with the conditions under which they have a model.
#include <algorithm>
#include <set>

#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/context.h"
#include "frontend/theory/typing/primitives.h"

namespace whyrel::frontend::theory {
namespace {

using Kind = TypeSymbol::Kind;

Kind kind_of(const syntax::TypeDefinition& source) {
  if (source.alias) return Kind::Alias;
  if (source.record && (source.record->sealed || !source.record->invariants.empty())) return Kind::Guarded;
  return source.record || !source.constructors.empty() ? Kind::Data : Kind::Abstract;
}

bool mentions(const syntax::TypeTerm& type, const std::string& name) {
  return (type.name.qualifiers.empty() && type.name.last == name) ||
         std::ranges::any_of(type.arguments, [&](const syntax::TypeTerm& part) { return mentions(part, name); });
}

class TypeDeclarer {
 public:
  TypeDeclarer(Context& context, const syntax::TypeGroup& group) : context_(context), types_(context.model.types) {
    for (const syntax::TypeDefinition& source : group.members) members_.push_back({source, introduce(source)});
  }

  void run() {
    define_aliases();
    for (const Member& member : members_) add_constructors(member);
    find_transparent_parameters();
    for (const Member& member : members_) require_positive(member);
    require_inhabited();
    for (const Member& member : members_) {
      if (member.symbol.kind == Kind::Guarded) guard(member);
    }
    for (const auto& [name, field] : fields_) context_.names.declare_field(name, *field);
  }

 private:
  struct Member {
    const syntax::TypeDefinition& source;
    TypeSymbol& symbol;
  };

  TypeSymbol& introduce(const syntax::TypeDefinition& source) {
    TypeSymbol& symbol = types_.declare({kind_of(source), source.name.last, context_.theory.name});
    symbol.range = source.name.range;
    context_.theory.types.push_back(&symbol);
    for (const syntax::Name& parameter : source.parameters) {
      const Ty variable = types_.variable(parameter.last);
      if (std::ranges::count(symbol.parameters, variable) != 0) {
        reject("type", parameter.range, "the type variable `{}` is bound twice", parameter.last);
      }
      symbol.parameters.push_back(variable);
    }
    symbol.transparent.assign(symbol.parameters.size(), symbol.kind == Kind::Data);
    symbol.sealed = source.record && source.record->sealed;
    symbol.library = context_.theory.builtin && symbol.kind == Kind::Abstract;
    if (context_.theory.builtin) interpret(types_, symbol);
    // An alias is not in scope in its own definition.
    if (!source.alias) context_.names.declare_type(source.name, symbol);
    return symbol;
  }

  // Each after the other aliases of the group that it mentions.
  void define_aliases() {
    std::vector<const Member*> waiting;
    for (const Member& member : members_) {
      if (member.source.alias) waiting.push_back(&member);
    }
    while (!waiting.empty()) {
      const auto next = std::ranges::find_if(waiting, [&](const Member* member) {
        return std::ranges::none_of(waiting, [&](const Member* other) {
          return other != member && mentions(*member->source.alias, other->symbol.name);
        });
      });
      if (next == waiting.end()) {
        reject("type", waiting.front()->source.name.range, "the alias `{}` is cyclic", waiting.front()->symbol.name);
      }
      const auto& [source, symbol] = **next;
      Inference inference = context_.inference();
      symbol.alias = inference.type(*source.alias);
      inference.require_determined(symbol.parameters, symbol.name);
      context_.names.declare_type(source.name, symbol);
      waiting.erase(next);
    }
  }

  Symbol& member_symbol(TypeSymbol& type, Symbol::Kind kind, const syntax::Name& name, Symbols& siblings) {
    Symbol& symbol = context_.symbol(type.kind == Kind::Data ? kind : Symbol::Kind::Function, name.last, name.range);
    symbol.type_parameters = type.parameters;
    symbol.member_of = &type;
    symbol.index = static_cast<std::uint32_t>(siblings.size());
    siblings.push_back(&symbol);
    return symbol;
  }

  Symbol& add_constructor(TypeSymbol& type, const syntax::Name& name, const std::vector<syntax::Binder>& fields) {
    Inference inference = context_.inference();
    Symbol& constructor = member_symbol(type, Symbol::Kind::Constructor, name, type.constructors);
    for (const syntax::Binder& field : fields) constructor.parameters.push_back(inference.variable(field));
    constructor.result = context_.model.variable("result", types_.apply(type, type.parameters));
    inference.require_determined(type.parameters, type.name);
    return constructor;
  }

  void add_fields(TypeSymbol& type, const std::vector<syntax::Binder>& fields) {
    const Symbol& constructor = *type.constructors.front();
    for (const syntax::Binder& source : fields) {
      Symbol& field = member_symbol(type, Symbol::Kind::Field, source.name, type.fields);
      field.parameters = {context_.model.variable(type.name, constructor.result->type)};
      field.result = context_.model.variable("result", constructor.parameters[field.index]->type);
      if (source.name.last != "_") fields_.emplace_back(source.name, &field);
    }
  }

  void add_constructors(const Member& member) {
    const auto& [source, type] = member;
    for (const syntax::Constructor& constructor : source.constructors) {
      if (constructor.name.last == "True" || constructor.name.last == "False") {
        reject("type", constructor.name.range, "`{}` is a constructor of `bool`", constructor.name.last);
      }
      context_.names.declare_value(constructor.name, add_constructor(type, constructor.name, constructor.fields));
    }
    if (source.constructors.size() == 1) add_fields(type, source.constructors.front().fields);
    if (!source.record) return;
    makers_[&type] = &add_constructor(type, {type.name + "'mk", source.name.range}, source.record->fields);
    add_fields(type, source.record->fields);
  }

  // The parts of the type's fields that lie within a function, an array or any other type that is no plain datatype.
  std::set<Ty> hidden_parts(const TypeSymbol& type) {
    std::set<Ty> hidden;
    for (const Symbol* constructor : type.constructors) {
      for (const Variable* field : constructor->parameters) {
        for (const Ty part : types_.parts(field->type)) {
          const Types::Node& node = types_[part];
          for (std::size_t i = 0; i < node.arguments.size(); ++i) {
            if (node.head->kind == Kind::Data && node.head->transparent[i]) continue;
            for (const Ty inner : types_.parts(node.arguments[i])) hidden.insert(inner);
          }
        }
      }
    }
    return hidden;
  }

  void find_transparent_parameters() {
    for (bool changed = true; changed;) {
      changed = false;
      for (const auto& [source, type] : members_) {
        const std::set<Ty> hidden = hidden_parts(type);
        for (std::size_t i = 0; i < type.parameters.size(); ++i) {
          if (!type.transparent[i] || !hidden.contains(type.parameters[i])) continue;
          type.transparent[i] = false;
          changed = true;
        }
      }
    }
  }

  bool is_member(Ty type) const {
    const TypeSymbol* head = types_[type].head;
    return head->kind != Kind::Abstract &&
           std::ranges::any_of(members_, [&](const Member& member) { return &member.symbol == head; });
  }

  // Values are finite trees only if a type recurs through datatypes alone. `type t = C (t -> bool)` has no model.
  void require_positive(const Member& member) {
    const Range range = member.source.name.range;
    for (const Ty part : hidden_parts(member.symbol)) {
      if (is_member(part)) {
        reject("type", range,
               "the type `{}` is not well founded: `{}` may recur only within algebraic types and records",
               member.symbol.name, types_[part].head->name);
      }
    }
    if (member.symbol.kind != Kind::Guarded) return;
    for (const Variable* field : member.symbol.constructors.front()->parameters) {
      if (std::ranges::any_of(types_.parts(field->type), [&](Ty part) { return is_member(part); })) {
        reject_unsupported(range, "a recursive record that is private or has an invariant");
      }
    }
  }

  // Whether the type has a finite value that needs no value of the types in `open`.
  bool inhabited(Ty type, std::set<Ty>& open) {
    constexpr std::size_t kMostSteps = 100'000;
    if (!std::ranges::any_of(types_.parts(type), [&](Ty part) { return is_member(part); })) return true;
    if (++steps_ > kMostSteps || open.size() > syntax::kDeepest) reject("limit", {}, "these types are too entangled");
    if (!types_.is(type, Kind::Data)) return true;
    if (!open.insert(type).second) return false;
    const Types::Node& node = types_[type];
    const Substitution at = substitution_of(node.head->parameters, node.arguments);
    const bool found = std::ranges::any_of(node.head->constructors, [&](const Symbol* constructor) {
      return std::ranges::all_of(constructor->parameters, [&](const Variable* field) {
        return inhabited(types_.resolve(field->type, at), open);
      });
    });
    open.erase(type);
    return found;
  }

  void require_inhabited() {
    for (const auto& [source, type] : members_) {
      std::set<Ty> open;
      if (type.kind != Kind::Data || inhabited(types_.apply(type, type.parameters), open)) continue;
      reject("type", source.name.range, "the type `{}` is not well founded: it has no finite value", type.name);
    }
  }

  // The construction after `by`.
  TermPtr witness(const Symbol& maker, const syntax::Term& source) {
    Inference inference = context_.inference();
    Term call{Call{&maker, maker.type_parameters}, maker.result->type, source.range};
    for (const Variable* field : maker.parameters) {
      const auto given = std::ranges::find(source.names, field->name, &syntax::Name::last);
      if (given == source.names.end()) reject("type", source.range, "the field `{}` is missing", field->name);
      const auto position = static_cast<std::size_t>(given - source.names.begin());
      call.operands.push_back(inference.check_in(Realm::Program, source.operands[position], field->type));
    }
    if (source.names.size() != maker.parameters.size()) reject("type", source.range, "this has too many fields");
    require_independent(inference, maker, call.operands);
    return make_term(std::move(call));
  }

  // An invariant that spoke of the type's own values would make the model below circular.
  void require_independent(Inference& inference, const Symbol& maker, const std::vector<TermPtr>& terms) {
    inference.require_determined(maker.type_parameters, maker.member_of->name);
    for (const TermPtr& term : terms) {
      for_each_subterm(*term, [&](const Term& part) {
        std::vector<Ty> used{part.type};
        if (const auto* binder = std::get_if<Quantified>(&part.form)) used = types_of(binder->variables);
        for (const Ty type : used) {
          if (std::ranges::any_of(types_.parts(type), [&](Ty inner) { return is_member(inner); })) {
            reject_unsupported(part.range, "an invariant or witness that speaks of the type being declared");
          }
        }
      });
    }
  }

  // The sort stands for the tuples of fields that satisfy the invariant. That is a model of both facts provided that
  // there is such a tuple, so the invariant is withheld until the witness goal is proved. Nothing is known of a
  // construction from other fields.
  void guard(const Member& member) {
    const auto& [source, type] = member;
    Symbol& maker = *makers_.at(&type);
    Inference inference = context_.inference();
    inference.enter(maker.parameters);
    for (const syntax::Term& invariant : source.record->invariants) {
      maker.preconditions.push_back(inference.formula(invariant));
    }
    require_independent(inference, maker, maker.preconditions);

    const Range range = source.name.range;
    const Variable* value = context_.model.variable(type.name, maker.result->type);
    const TermPtr made = generic_call(maker);
    TermPtr invariant = context_.conjunction(maker.preconditions);
    std::vector<TermPtr> reads;
    std::vector<TermPtr> equations;
    for (const Symbol* field : type.fields) {
      const auto read = [&](const TermPtr& record) {
        return make_term({Call{field, type.parameters}, field->result->type, {}, {record}});
      };
      const Variable* given = maker.parameters[field->index];
      invariant = let_term(given, reads.emplace_back(read(reference_to(value))), invariant);
      equations.push_back(make_term({Connective{Op::Equal}, types_.boolean(), {}, {read(made), reference_to(given)}}));
    }
    if (!maker.preconditions.empty()) {
      const ir::AdmissionId admission = context_.model.admission();
      const TermPtr example = source.record->witness ? witness(maker, *source.record->witness) : nullptr;
      context_.add_check({Check::Kind::Witness, type.name, range, type.parameters, example, {&maker}, admission});
      context_.add_fact({type.name + "'invariant", range, type.parameters,
                         context_.rule({value}, {}, {invariant}, reads), false, admission, type.fields});
    }
    if (type.sealed) return;
    const TermPtr construction = context_.rule(maker.parameters, maker.preconditions, equations, {made});
    context_.add_fact(
        {type.name + "'construction", range, type.parameters, construction, false, std::nullopt, {&maker}});
  }

  Context& context_;
  Types& types_;
  std::vector<Member> members_;
  std::map<const TypeSymbol*, Symbol*> makers_;
  std::vector<std::pair<syntax::Name, const Symbol*>> fields_;
  std::size_t steps_ = 0;
};

}  // namespace

void declare(Context& context, const syntax::TypeGroup& group) { TypeDeclarer(context, group).run(); }

}  // namespace whyrel::frontend::theory
