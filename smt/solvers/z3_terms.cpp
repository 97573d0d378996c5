#include "smt/solvers/z3_terms.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "smt/solvers/backends.h"
#include "smt/terms/traversal.h"

namespace whyrel::smt {

Z3Terms::Z3Terms(Z3_context context, const Store& store, bool patterns, std::string suffix, bool linear)
    : context_(context),
      store_(store),
      patterns_(patterns),
      linear_(linear),
      suffix_(std::move(suffix)),
      sorts_(store.sort_count()),
      functions_(store.function_count()),
      terms_(store.term_count()) {
  sorts_[Store::kBool.index] = Z3_mk_bool_sort(context_);
  sorts_[Store::kInt.index] = Z3_mk_int_sort(context_);
}

Z3_sort Z3Terms::sort(Sort root) {
  if (sorts_[root.index] != nullptr) return sorts_[root.index];
  std::vector<Sort> datatypes;
  for (const Sort reached : reachable_sorts(store_, root)) {
    if (sorts_[reached.index] != nullptr) continue;
    if (store_[reached].kind == SortInfo::Kind::Datatype) {
      datatypes.push_back(reached);
    } else {
      sorts_[reached.index] = Z3_mk_uninterpreted_sort(context_, symbol(symbol_of(store_, reached)));
    }
  }
  if (!datatypes.empty()) declare_datatypes(datatypes);
  return sorts_[root.index];
}

// A field whose sort is being declared has a null sort, and that sort's position among `datatypes`.
Z3_constructor Z3Terms::describe(const Constructor& constructor, const std::vector<Sort>& datatypes) const {
  std::vector<Z3_symbol> names;
  std::vector<Z3_sort> sorts;
  std::vector<unsigned> positions;
  for (const Function selector : constructor.selectors) {
    const Sort field = store_[selector].result;
    names.push_back(symbol(symbol_of(store_, selector)));
    sorts.push_back(sorts_[field.index]);
    positions.push_back(std::ranges::find(datatypes, field) - datatypes.begin());
  }
  return Z3_mk_constructor(context_, symbol(symbol_of(store_, constructor.make)),
                           symbol(symbol_of(store_, constructor.test)), names.size(), names.data(), sorts.data(),
                           positions.data());
}

void Z3Terms::declare_datatypes(const std::vector<Sort>& datatypes) {
  std::vector<Z3_symbol> names;
  std::vector<std::vector<Z3_constructor>> described;
  std::vector<Z3_constructor_list> lists;
  for (const Sort datatype : datatypes) {
    names.push_back(symbol(symbol_of(store_, datatype) + suffix_));
    auto& own = described.emplace_back();
    for (const Constructor& made : store_[datatype].constructors) own.push_back(describe(made, datatypes));
    lists.push_back(Z3_mk_constructor_list(context_, own.size(), own.data()));
  }
  std::vector<Z3_sort> declared(datatypes.size());
  Z3_mk_datatypes(context_, names.size(), names.data(), declared.data(), lists.data());
  for (std::size_t i = 0; i < datatypes.size(); ++i) {
    sorts_[datatypes[i].index] = declared[i];
    for (unsigned j = 0; j < described[i].size(); ++j) {
      const Constructor& made = store_[datatypes[i]].constructors[j];
      functions_[made.make.index] = Z3_get_datatype_sort_constructor(context_, declared[i], j);
      functions_[made.test.index] = Z3_get_datatype_sort_recognizer(context_, declared[i], j);
      for (unsigned k = 0; k < made.selectors.size(); ++k) {
        functions_[made.selectors[k].index] = Z3_get_datatype_sort_constructor_accessor(context_, declared[i], j, k);
      }
      Z3_del_constructor(context_, described[i][j]);
    }
    Z3_del_constructor_list(context_, lists[i]);
  }
}

Z3_func_decl Z3Terms::function(Function function) {
  Z3_func_decl& known = functions_[function.index];
  if (known != nullptr) return known;
  const FunctionInfo& info = store_[function];
  std::vector<Z3_sort> parameters(info.parameters.size());
  std::ranges::transform(info.parameters, parameters.begin(), [&](Sort parameter) { return sort(parameter); });
  Z3_sort result = sort(info.result);  // By now a datatype has declared its own functions.
  if (info.role == FunctionInfo::Role::Uninterpreted) {
    known =
        Z3_mk_func_decl(context_, symbol(symbol_of(store_, function)), parameters.size(), parameters.data(), result);
  }
  return known;
}

std::vector<Z3_ast> Z3Terms::translated(const std::vector<Term>& terms) const {
  std::vector<Z3_ast> asts(terms.size());
  std::ranges::transform(terms, asts.begin(), [&](Term term) { return terms_[term.index]; });
  return asts;
}

// A variable is a constant until its quantifier abstracts it. No binder hides another, so nothing is captured.
Z3_ast Z3Terms::quantifier(const Node& node) const {
  constexpr unsigned kWeight = 1;  // As for SMT-LIB input.
  std::vector<Z3_app> bound(node.variables.size());
  std::ranges::transform(node.variables, bound.begin(), [&](Term v) { return Z3_to_app(context_, terms_[v.index]); });
  std::vector<Z3_pattern> patterns;
  if (patterns_) {
    for (const Pattern& pattern : node.patterns) {
      patterns.push_back(Z3_mk_pattern(context_, pattern.size(), translated(pattern).data()));
    }
  }
  return Z3_mk_quantifier_const(context_, node.kind == Kind::Forall, kWeight, bound.size(), bound.data(),
                                patterns.size(), patterns.data(), terms_[node.arguments[0].index]);
}

Z3_ast Z3Terms::build(const Node& node) {
  const std::vector<Z3_ast> a = translated(node.arguments);
  if (linear_ && is_nonlinear(store_, node)) {
    const std::vector<Z3_sort> sorts(2, sort(Store::kInt));
    Z3_symbol name = Z3_mk_int_symbol(context_, static_cast<int>(node.kind));
    return Z3_mk_app(context_, Z3_mk_func_decl(context_, name, 2, sorts.data(), sorts[0]), 2, a.data());
  }
  switch (node.kind) {
    case Kind::True:
      return Z3_mk_true(context_);
    case Kind::False:
      return Z3_mk_false(context_);
    case Kind::Integer:
      return Z3_mk_numeral(context_, node.digits.c_str(), sort(Store::kInt));
    case Kind::Variable:
      return Z3_mk_const(context_, symbol(symbol_of(store_, node)), sort(node.sort));
    case Kind::Apply:
      return Z3_mk_app(context_, function(node.function), a.size(), a.data());
    case Kind::Not:
      return Z3_mk_not(context_, a[0]);
    case Kind::And:
      return Z3_mk_and(context_, a.size(), a.data());
    case Kind::Or:
      return Z3_mk_or(context_, a.size(), a.data());
    case Kind::Implies:
      return Z3_mk_implies(context_, a[0], a[1]);
    case Kind::Equal:
      return Z3_mk_eq(context_, a[0], a[1]);
    case Kind::Ite:
      return Z3_mk_ite(context_, a[0], a[1], a[2]);
    case Kind::Add:
      return Z3_mk_add(context_, a.size(), a.data());
    case Kind::Subtract:
      return Z3_mk_sub(context_, a.size(), a.data());
    case Kind::Multiply:
      return Z3_mk_mul(context_, a.size(), a.data());
    case Kind::Negate:
      return Z3_mk_unary_minus(context_, a[0]);
    case Kind::Divide:
      return Z3_mk_div(context_, a[0], a[1]);
    case Kind::Modulo:
      return Z3_mk_mod(context_, a[0], a[1]);
    case Kind::Less:
      return Z3_mk_lt(context_, a[0], a[1]);
    case Kind::LessEqual:
      return Z3_mk_le(context_, a[0], a[1]);
    case Kind::Forall:
    case Kind::Exists:
      return quantifier(node);
  }
  throw std::logic_error("unknown kind of term");
}

Z3_ast Z3Terms::term(Term root) {
  post_order(
      store_, root, [&](Term part) { return terms_[part.index] != nullptr; },
      [&](Term part) { terms_[part.index] = build(store_[part]); });
  return terms_[root.index];
}

Value Z3Terms::value(Z3_ast ast, Sort sort, std::unordered_map<Z3_ast, std::uint32_t>& elements,
                     std::size_t& room) const {
  if (!Z3_is_app(context_, ast)) return {};
  Z3_app app = Z3_to_app(context_, ast);
  switch (store_[sort].kind) {
    case SortInfo::Kind::Bool: {
      const Z3_lbool truth = Z3_get_bool_value(context_, ast);
      return truth == Z3_L_UNDEF ? Value{} : Value{.kind = Value::Kind::Bool, .truth = truth == Z3_L_TRUE};
    }
    case SortInfo::Kind::Int:
      if (!Z3_is_numeral_ast(context_, ast)) return {};
      return {.kind = Value::Kind::Int, .digits = Z3_get_numeral_string(context_, ast)};
    case SortInfo::Kind::Uninterpreted:
      if (Z3_get_app_num_args(context_, app) != 0) return {};
      return {.kind = Value::Kind::Element, .element = elements.emplace(ast, elements.size()).first->second};
    case SortInfo::Kind::Datatype:
      break;
  }
  if (room == 0) return {};
  --room;
  for (const Constructor& made : store_[sort].constructors) {
    if (functions_[made.make.index] != Z3_get_app_decl(context_, app)) continue;
    Value result{.kind = Value::Kind::Datatype, .constructor = made.make};
    for (const Sort field : store_[made.make].parameters) {
      result.fields.push_back(value(Z3_get_app_arg(context_, app, result.fields.size()), field, elements, room));
    }
    return result;
  }
  return {};
}

}  // namespace whyrel::smt
