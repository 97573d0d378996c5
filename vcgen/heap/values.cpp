#include "vcgen/heap/values.h"

#include <algorithm>
#include <utility>

namespace whyrel::vcgen {

using smt::Kind;
using smt::Store;

namespace {

bool mentions_references(const ir::Logic& logic) {
  const auto in_function = [](const ir::Function& function) {
    return function.result.holds_references() || std::ranges::any_of(function.parameters, [](const ir::Binder& each) {
             return each->type.holds_references();
           });
  };
  const auto in_sort = [](const ir::Sort& sort) {
    return std::ranges::any_of(sort.constructors, [](const ir::DataConstructor& each) {
      return std::ranges::any_of(each.fields, &Type::holds_references);
    });
  };
  return std::ranges::any_of(logic.functions, in_function) || std::ranges::any_of(logic.sorts, in_sort);
}

}  // namespace

bool identifies_partners(const ir::Program& program) {
  return !program.inspects_references && !mentions_references(program.logic);
}

Values::Values(Background& background, const ir::Program& program)
    : background_(background),
      store_(background.store()),
      program_(program),
      identifies_partners_(identifies_partners(program)),
      reference_(store_.declare_sort("Ref")),
      class_(store_.declare_sort("Class")),
      class_of_(background.declare("class", {reference_}, class_, {Traits::Role::Class})),
      null_(store_.fresh_constant("null", reference_)) {}

Term Values::unit() {
  if (!unit_) unit_ = store_.apply(store_.add_constructor(store_.declare_datatype("Unit"), "unit", {}).make);
  return *unit_;
}

smt::Sort Values::sort(const Type& type) {
  switch (type.kind) {
    case Type::Kind::Unit:
      return store_[unit()].sort;
    case Type::Kind::Bool:
      return Store::kBool;
    case Type::Kind::Int:
      return Store::kInt;
    case Type::Kind::Reference:
    case Type::Kind::Object:
      return reference_;
    case Type::Kind::Region:
      return sets().sort;
    case Type::Kind::Array:
      return arrays(type).sort;
    case Type::Kind::Named:
      break;
  }
  return named_sort(type.sort_id());
}

smt::Sort Values::named_sort(SortId id) {
  if (const auto found = named_.find(id); found != named_.end()) return found->second;
  const ir::Sort& declared = program_.logic.sorts[id];
  const bool is_abstract = declared.constructors.empty();
  const smt::Sort named = is_abstract ? store_.declare_sort(declared.name) : store_.declare_datatype(declared.name);
  named_.emplace(id, named);
  if (declared.approximate) background_.approximate(named);
  if (is_abstract && !declared.approximate) background_.declare_subject(named);
  for (const ir::DataConstructor& constructor : declared.constructors) {
    std::vector<smt::Sort> fields;
    fields.reserve(constructor.fields.size());
    for (const Type& field : constructor.fields) fields.push_back(sort(field));
    store_.add_constructor(named, constructor.name, fields);
  }
  return named;
}

Term Values::class_constant(ClassId id) {
  if (const auto found = classes_.find(id); found != classes_.end()) return found->second;
  const smt::Function symbol = background_.declare("class." + program_.layout.classes[id].name, {}, class_);
  const Term constant = store_.apply(symbol);
  Terms others{class_of(null_)};
  for (const auto& [other, term] : classes_) others.push_back(term);
  std::ranges::sort(others);
  background_.attach(symbol, [this, constant, others]() mutable {
    for (Term& other : others) other = store_.differ(constant, other);
    return store_.conjunction(others);
  });
  return classes_.emplace(id, constant).first->second;
}

Term Values::partner(Side side, Term reference) {
  if (identifies_partners_ || reference == null_) return reference;
  if (!partners_) {
    partners_ = {background_.declare("partner", {reference_}, reference_),
                 background_.declare("partner.back", {reference_}, reference_)};
    for (const Side from : kSides) {
      background_.attach((*partners_)[from], [this, from] {
        const Term start = store_.fresh_variable(reference_);
        const Term there = partner(from, start);
        return store_.conjunction(
            {store_.equal(store_.apply((*partners_)[from], {null_}), null_),
             store_.forall({start}, store_.equal(partner(other(from), there), start), {{there}})});
      });
    }
  }
  return store_.apply((*partners_)[side], {reference});
}

// Equality under a name of its own, whose every use says that values which are `alike` are equal.
smt::Function Values::declare_equality(const std::string& name, smt::Sort sort,
                                       const std::function<Term(Term, Term)>& alike) {
  const smt::Function same = background_.declare(name, {sort, sort}, Store::kBool, {Traits::Role::Equality});
  background_.define(same, [this, same, alike](const Terms& pair) {
    const Term named = store_.apply(same, pair);
    return store_.conjunction(
        {store_.equal(named, store_.equal(pair[0], pair[1])), store_.implies(alike(pair[0], pair[1]), named)});
  });
  return same;
}

const ArraySymbols& Values::arrays(const Type& array) {
  const smt::Sort item = sort(array.element());
  if (const auto found = arrays_.find(item); found != arrays_.end()) return found->second;
  const std::string of = "." + store_[item].name;
  const smt::Sort whole = store_.declare_sort("Array" + of);
  background_.approximate(whole);

  const auto alike = [this, array](Term a, Term b) {
    const Term lengths = store_.equal(length(array, a), length(array, b));
    return store_.conjunction({lengths, all_indexes(array, a, [&](Term index) {
                                 const Value left = element(array, a, index);
                                 return equal(array.element(), left, element(array, b, index));
                               })});
  };
  const ArraySymbols symbols{whole,
                             background_.declare("length" + of, {whole}, Store::kInt),
                             background_.declare("get" + of, {whole, Store::kInt}, item, {Traits::Role::Pointer}),
                             background_.declare("set" + of, {whole, Store::kInt, item}, whole),
                             background_.declare("make" + of, {Store::kInt, item}, whole),
                             declare_equality("same" + of, whole, alike)};
  define_arrays(array, symbols);
  return arrays_.emplace(item, symbols).first->second;
}

void Values::define_arrays(const Type& array, const ArraySymbols& symbols) {
  const auto get = [this, symbols](Term value, Term index) { return store_.apply(symbols.get, {value, index}); };
  background_.define(symbols.length, [this, symbols](const Terms& arguments) {
    return store_.arithmetic(Kind::LessEqual, {store_.integer(0), store_.apply(symbols.length, arguments)});
  });
  background_.define(symbols.set, [this, array, symbols, get](const Terms& arguments) {
    const Term before = arguments[0];
    const Term after = store_.apply(symbols.set, arguments);
    const Term index = store_.fresh_variable(Store::kInt);
    const Term hit = store_.conjunction({store_.equal(index, arguments[1]), in_range(array, before, arguments[1])});
    const Term read = get(after, index);
    const Term each = store_.equal(read, store_.ite(hit, arguments[2], get(before, index)));
    const Term size = store_.apply(symbols.length, {after});
    return store_.conjunction({store_.equal(size, length(array, before)),
                               store_.forall({index}, each, {{read}, {get(before, index)}}),
                               store_.substitute(each, {{index, arguments[1]}})});
  });
  background_.define(symbols.make, [this, array, symbols, get](const Terms& arguments) {
    const Term made = store_.apply(symbols.make, arguments);
    const Term allowed = store_.arithmetic(Kind::LessEqual, {store_.integer(0), arguments[0]});
    const Term filled =
        all_indexes(array, made, [&](Term index) { return store_.equal(get(made, index), arguments[1]); });
    return store_.conjunction({store_.implies(allowed, store_.equal(length(array, made), arguments[0])), filled});
  });
}

const ArraySymbols* Values::arrays_of(smt::Sort sort) const {
  const auto found = std::ranges::find(arrays_, sort, [](const auto& entry) { return entry.second.sort; });
  return found != arrays_.end() ? &found->second : nullptr;
}

Term Values::in_range(const Type& array, Term value, Term index) {
  return store_.conjunction({store_.arithmetic(Kind::LessEqual, {store_.integer(0), index}),
                             store_.arithmetic(Kind::Less, {index, length(array, value)})});
}

Term Values::all_indexes(const Type& array, Term value, const Property& property) {
  const Term index = store_.fresh_variable(Store::kInt);
  const Term guard = in_range(array, value, index);
  return store_.forall({index}, store_.implies(guard, property(index)));
}

const SetSymbols& Values::sets() {
  if (sets_) return *sets_;
  const smt::Sort set = store_.declare_sort("Set");
  background_.approximate(set);
  const auto alike = [this](Term a, Term b) {
    const auto members = [&](Term whole) { return std::get<Region>(unpack(Type::region(), whole)); };
    return same_members(members(a), members(b));
  };
  sets_ = {set, background_.declare("member", {reference_, set}, Store::kBool),
           declare_equality("same.Set", set, alike), background_.declare("listed", {set}, Store::kBool)};
  background_.attach(sets_->listed, [this] {
    const Terms pair = background_.fresh_arguments(sets_->same);
    const Term body = store_.implies(store_.equal(pair[0], pair[1]), store_.apply(sets_->same, pair));
    return store_.forall(pair, body,
                         {{store_.apply(sets_->listed, {pair[0]}), store_.apply(sets_->listed, {pair[1]})}});
  });
  return *sets_;
}

Region Values::references(const Type& type, const Value& value) {
  if (type.kind == Type::Kind::Region) return std::get<Region>(value);
  if (type.is_reference()) return Region::of(store_, {std::get<Term>(value)});
  if (!type.holds_references()) return Region::of(store_, {});
  const auto all = [this, type, array = std::get<Term>(value)](const Property& property) {
    return all_indexes(type, array,
                       [&](Term i) { return references(type.element(), element(type, array, i)).all(property); });
  };
  return {[this, all](Term r) { return store_.negation(all([&](Term member) { return store_.differ(r, member); })); },
          all, 4};
}

// A region becomes a function of the variables that it mentions. Sound, as every region is a finite set.
Term Values::pack(const Value& value) {
  if (const auto* term = std::get_if<Term>(&value)) return *term;
  const auto& region = std::get<Region>(value);
  if (region.set()) return *region.set();
  const Term member = store_.fresh_variable(reference_);
  const Term contains = region.contains(member);
  Terms outer = store_[contains].free;
  std::erase(outer, member);
  Terms variables = outer;
  variables.push_back(member);
  // The key mentions the member even where the formula does not, so that its variables have fixed roles.
  const Term key = store_.forall(variables, store_.equal(store_.equal(member, null_), contains));
  if (!packed_.contains(key)) {
    std::vector<smt::Sort> sorts;
    for (const Term variable : outer) sorts.push_back(store_[variable].sort);
    const smt::Function function = background_.declare("region", sorts, sets().sort);
    const Term set = store_.apply(function, outer);
    const Term members = store_.forall(variables, store_.equal(store_.apply(sets().member, {member, set}), contains));
    const Term listed = store_.forall(outer, store_.apply(sets().listed, {set}));
    background_.attach(function, [this, members, listed] { return store_.conjunction({members, listed}); });
    packed_.emplace(key, function);
  }
  return store_.apply(packed_.at(key), outer);
}

Value Values::unpack(const Type& type, Term term) {
  if (type.kind != Type::Kind::Region) return term;
  return Region::where(
      store_, reference_,
      [this, term](Term member) {
        return store_.apply(sets().member, {member, term});
      },
      term);
}

Term Values::same_members(const Region& left, const Region& right) {
  return store_.conjunction({left.all([&](Term member) { return right.contains(member); }),
                             right.all([&](Term member) { return left.contains(member); })});
}

Term Values::equal(const Type& type, const Value& left, const Value& right) {
  if (type.kind == Type::Kind::Region && !std::get<Region>(left).set() && !std::get<Region>(right).set()) {
    return same_members(std::get<Region>(left), std::get<Region>(right));
  }
  const Terms pair{pack(left), pack(right)};
  if (pair[0] == pair[1]) return Store::kTrue;
  if (type.kind == Type::Kind::Region) return store_.apply(sets().same, pair);
  return type.kind == Type::Kind::Array ? store_.apply(arrays(type).same, pair) : store_.equal(pair[0], pair[1]);
}

Term Values::well_formed(const Type& type, const Value& value, const Region& alloc) {
  const Type* item = &type;
  while (item->kind == Type::Kind::Array) item = &item->element();
  return references(type, value).all([&](Term reference) {
    const Term typed = item->kind == Type::Kind::Object ? has_class(reference, item->class_id()) : Store::kTrue;
    return store_.disjunction({store_.equal(reference, null_), store_.conjunction({alloc.contains(reference), typed})});
  });
}

void Values::describe(Trace& trace) const {
  trace.reference = reference_;
  trace.null = null_;
  trace.class_of = class_of_;
  trace.classes = classes_;
  for (const auto& [id, named] : named_) trace.sorts.emplace(named, id);
  if (partners_) trace.partner = partners_->left;
  for (const auto& [item, symbols] : arrays_)
    trace.arrays.emplace(symbols.sort, ArrayAccess{symbols.length, symbols.get});
}

}  // namespace whyrel::vcgen
