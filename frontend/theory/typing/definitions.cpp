// Declarations of constants, functions, predicates, inductive predicates and lemma functions.
#include <algorithm>

#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/context.h"
#include "frontend/theory/typing/positivity.h"
#include "frontend/theory/typing/primitives.h"

namespace whyrel::frontend::theory {
namespace {

using GroupKind = syntax::DefinitionGroup::Kind;

std::vector<Ty> signature_of(const Symbol& symbol) {
  std::vector<Ty> types = types_of(symbol.parameters);
  types.push_back(symbol.result->type);
  return types;
}

class Definer {
 public:
  Definer(Context& context, const syntax::DefinitionGroup& group, Range range)
      : context_(context), types_(context.model.types), kind_(group.kind), range_(range) {
    for (const syntax::Definition& source : group.members) introduce(source);
  }

  void run() {
    // A contract or a variant is checked while the new symbols are not in scope, so it cannot depend on them.
    for (Member& member : members_) check_contract(member);
    if (kind_ != GroupKind::Let) declare_names();
    for (Member& member : members_) check_body(member);
    if (kind_ == GroupKind::Let) declare_names();

    for (Member& member : members_) generalise(member);
    std::optional<ir::AdmissionId> admission;
    if (is_recursive()) admission = context_.model.admission();
    const bool logic = !is_program() &&
                       std::ranges::all_of(group_, [](const Symbol* symbol) { return symbol->preconditions.empty(); });
    context_.add_check({.kind = logic ? Check::Kind::Logic : Check::Kind::Program,
                        .name = group_.front()->name,
                        .range = range_,
                        .symbols = group_,
                        .admits = admission});
    for (Member& member : members_) {
      member.symbol.admission = admission;
      if (kind_ == GroupKind::Inductive) join_family(member.symbol);
      if (!member.symbol.postconditions.empty()) add_contract(member.symbol);
    }
  }

 private:
  struct Member {
    const syntax::Definition& source;
    Symbol& symbol;
    Inference inference;
    bool inferred;  // Some type in its signature is not written out.
  };

  void introduce(const syntax::Definition& source) {
    using Kind = syntax::Definition::Kind;
    const auto kind = kind_ == GroupKind::Inductive ? Symbol::Kind::Inductive
                      : source.kind == Kind::Lemma  ? Symbol::Kind::Lemma
                                                    : Symbol::Kind::Function;
    Symbol& symbol = context_.symbol(kind, source.name.last, source.name.range);
    symbol.val = kind_ == GroupKind::Val;
    if (symbol.name == "(=)" && source.parameters.size() != 2)
      reject("type", symbol.range, "`(=)` must take two arguments");
    Inference inference = context_.inference();
    for (const syntax::Binder& parameter : source.parameters)
      symbol.parameters.push_back(inference.variable(parameter));
    symbol.result = inference.variable(source.result);
    if (source.kind == Kind::Predicate && !types_.unify(symbol.result->type, types_.boolean())) {
      reject("type", source.result.type->range, "a predicate's result is `bool`");
    }
    if (!source.result.type &&
        (source.kind == Kind::Lemma || (kind_ == GroupKind::Val && source.kind != Kind::Predicate))) {
      types_.unify(symbol.result->type, types_.unit());
    }
    bool inferred = false;
    for (const Ty type : signature_of(symbol)) {
      types_.add_variables(type, symbol.type_parameters);
      inferred = inferred || types_[type].head == nullptr;
    }
    if (inferred && !source.body)
      reject("type", source.name.range, "`{}` has no body, so it needs a type", symbol.name);
    if (context_.theory.builtin) interpret(symbol);
    members_.push_back({source, symbol, std::move(inference), inferred});
    group_.push_back(&symbol);
  }

  bool is_program() const { return kind_ != GroupKind::Logic && kind_ != GroupKind::Inductive; }

  void declare_names() {
    for (const Member& member : members_) {
      // The library does not keep the realms apart, so that any later name hides one of its own.
      const bool in_code = is_program() && !context_.theory.builtin;
      if (in_code) context_.names.declare_value(member.source.name, member.symbol, Realm::Program);
      if (!in_code || !member.source.program_only)
        context_.names.declare_value(member.source.name, member.symbol, Realm::Logic);
      if (member.symbol.kind == Symbol::Kind::Lemma) context_.names.declare_fact(member.source.name);
      if (!member.inferred && kind_ != GroupKind::Inductive) continue;
      for (Member& user : members_) user.inference.keep_monomorphic(member.symbol);
    }
  }

  void check_contract(Member& member) {
    auto& [source, symbol, inference, inferred] = member;
    if (kind_ == GroupKind::Inductive) return;
    inference.enter(symbol.parameters);
    for (const syntax::Term& clause : source.preconditions) symbol.preconditions.push_back(inference.formula(clause));
    for (const syntax::Term& variant : source.variants) symbol.variants.push_back(inference.infer(variant));
    inference.enter({symbol.result});
    for (const syntax::Term& clause : source.postconditions) symbol.postconditions.push_back(inference.formula(clause));
    inference.leave(1);
  }

  void check_body(Member& member) {
    auto& [source, symbol, inference, inferred] = member;
    const Realm realm = is_program() ? Realm::Program : Realm::Logic;
    if (source.body) symbol.body = inference.check_in(realm, *source.body, symbol.result->type);
    for (const syntax::Statement& rule : source.rules) {
      context_.names.declare_fact(rule.name);
      symbol.rules.push_back({rule.name.last, inference.formula(rule.formula)});
      require_positive_rule(*symbol.rules.back().formula, symbol, group_);
    }
  }

  bool is_recursive() const {
    bool found = false;
    for (const Symbol* symbol : group_) {
      if (!symbol->body) continue;
      for_each_subterm(*symbol->body, [&](const Term& part) {
        const auto* call = std::get_if<Call>(&part.form);
        found = found || (call != nullptr && std::ranges::count(group_, call->symbol) != 0);
      });
    }
    return found;
  }

  // What inference leaves open in the signature becomes a further type parameter. The uses within the recursion pass it
  // on unchanged, which is well typed only if the symbol itself is the caller.
  void generalise(Member& member) {
    Symbol& symbol = member.symbol;
    const std::size_t written = symbol.type_parameters.size();
    for (const Ty variable : member.inference.generalise(signature_of(symbol))) {
      types_.add_variables(variable, symbol.type_parameters);
    }
    if (group_.size() > 1 && symbol.type_parameters.size() != written) {
      reject("type", symbol.range, "cannot infer the type of `{}`; write it out", symbol.name);
    }
    member.inference.require_determined(symbol.type_parameters, symbol.name);
    for (const TermPtr& variant : symbol.variants) {
      if (types_.resolve(variant->type) == types_.integer() || types_.is(variant->type, TypeSymbol::Kind::Data))
        continue;
      reject("type", variant->range, "a variant must be an integer or of an algebraic type, but this has type `{}`",
             types_.show(variant->type));
    }
  }

  void join_family(Symbol& predicate) {
    if (!std::ranges::is_permutation(predicate.type_parameters, group_.front()->type_parameters)) {
      reject_unsupported(predicate.range, "mutually inductive predicates with different type variables");
    }
    predicate.family = group_;
  }

  // The contract holds of the symbol's value. A lemma function has no equation: it stands for the values whose
  // existence its body proves.
  void add_contract(Symbol& symbol) {
    const bool statement = symbol.kind == Symbol::Kind::Lemma && types_.resolve(symbol.result->type) == types_.unit();
    const TermPtr value = statement ? make_term({Literal{ir::UnitValue{}}, types_.unit()}) : generic_call(symbol);
    const TermPtr promise = let_term(symbol.result, value, context_.conjunction(symbol.postconditions));
    const auto add = [&](const char* suffix, const std::vector<TermPtr>& premises, const Symbol* subject) {
      const auto triggers = subject != nullptr ? std::vector{generic_call(*subject)} : std::vector<TermPtr>{};
      context_.add_fact({symbol.name + suffix, range_, symbol.type_parameters,
                         context_.rule(symbol.parameters, premises, {promise}, triggers), symbol.body != nullptr,
                         symbol.admission, subject != nullptr ? Symbols{subject} : Symbols{}, false,
                         symbol.body ? nullptr : &symbol});
    };
    add("'contract", symbol.preconditions, symbol.kind == Symbol::Kind::Lemma ? nullptr : &symbol);
    if (symbol.kind != Symbol::Kind::Lemma || !symbol.admission) return;

    // A caller may not simply assume what a recursive lemma promises, as the lemma may never be admitted. It marks the
    // arguments instead, which triggers this weaker copy of the contract.
    Symbol& invoked = context_.symbol(Symbol::Kind::Function, symbol.name + "'invoked", symbol.range);
    invoked.type_parameters = symbol.type_parameters;
    invoked.parameters = symbol.parameters;
    invoked.result = context_.model.variable("result", types_.boolean());
    symbol.invoked = &invoked;
    std::vector<TermPtr> premises = symbol.preconditions;
    premises.push_back(generic_call(invoked));
    add("'call", premises, &invoked);
  }

  Context& context_;
  Types& types_;
  GroupKind kind_;
  Range range_;
  std::vector<Member> members_;
  Symbols group_;
};

}  // namespace

void declare(Context& context, const syntax::DefinitionGroup& group, Range range) {
  Definer(context, group, range).run();
}

}  // namespace whyrel::frontend::theory
