#include "infer/prune/session.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <new>
#include <ranges>
#include <stdexcept>
#include <string_view>

namespace whyrel::infer {
namespace {

constexpr unsigned kBriefResources = 600'000;
constexpr unsigned kThoroughResources = 2'000'000;
constexpr unsigned kProductResources = 150'000;
// Z3 does not count all its work on products.
constexpr unsigned kMostMilliseconds = 1500;

void throw_error(Z3_context context, Z3_error_code code) { throw std::runtime_error(Z3_get_error_msg(context, code)); }

void configure(Z3_context context, Z3_solver solver, bool with_models, unsigned resources) {
  Z3_params parameters = Z3_mk_params(context);
  Z3_params_inc_ref(context, parameters);
  const auto key = [&](const char* name) { return Z3_mk_string_symbol(context, name); };
  Z3_params_set_bool(context, parameters, key("ctrl_c"), false);
  Z3_params_set_bool(context, parameters, key("auto_config"), false);
  Z3_params_set_bool(context, parameters, key("mbqi"), with_models);
  Z3_params_set_uint(context, parameters, key("arith.solver"), with_models ? 6 : 2);
  Z3_params_set_uint(context, parameters, key("rlimit"), resources);
  if (with_models) Z3_params_set_uint(context, parameters, key("timeout"), kMostMilliseconds);
  Z3_solver_set_params(context, solver, parameters);
  Z3_params_dec_ref(context, parameters);
}

}  // namespace

Z3_context shared_context() {
  static Z3_context context = [] {
    Z3_config config = Z3_mk_config();
    Z3_context made = Z3_mk_context(config);
    Z3_del_config(config);
    if (made == nullptr) throw std::bad_alloc();
    Z3_set_error_handler(made, throw_error);
    return made;
  }();
  return context;
}

Session::Session(const smt::Problem& problem, const std::map<std::size_t, smt::Term>& switches, std::size_t number)
    : problem_(problem),
      context_(shared_context()),
      terms_(context_, problem.store, true, fmt::format("#{}", number)),
      traits_(problem),
      is_joint_(problem.hypotheses.size()) {
  for (const auto& [guess, term] : switches) switches_[guess] = terms_.term(term);
  std::vector<bool> has_child(problem.hypotheses.size());
  for (std::size_t i = 1; i < problem.hypotheses.size(); ++i) {
    const std::size_t parent = problem.hypotheses[i].parent.index;
    if (has_child[parent]) is_joint_[parent] = true;
    has_child[parent] = true;
  }
  for (const smt::Task& task : problem.tasks) {
    for (const smt::Query& query : task.alternatives) is_joint_[query.context.index] = true;
  }
}

Z3_ast Session::without_products(Z3_ast ast) {
  if (const auto known = linear_forms_.find(ast); known != linear_forms_.end()) return known->second;
  std::vector<Z3_ast> parts;
  bool is_product = false;
  if (Z3_get_ast_kind(context_, ast) == Z3_QUANTIFIER_AST)
    parts.push_back(without_products(Z3_get_quantifier_body(context_, ast)));
  if (Z3_get_ast_kind(context_, ast) == Z3_APP_AST) {
    Z3_app app = Z3_to_app(context_, ast);
    for (unsigned i = 0; i < Z3_get_app_num_args(context_, app); ++i)
      parts.push_back(without_products(Z3_get_app_arg(context_, app, i)));
    const auto is_number = [&](Z3_ast part) { return Z3_is_numeral_ast(context_, Z3_simplify(context_, part)); };
    is_product = Z3_get_decl_kind(context_, Z3_get_app_decl(context_, app)) == Z3_OP_MUL && parts.size() == 2 &&
                 std::ranges::none_of(parts, is_number);
  }
  if (!is_product)
    return linear_forms_[ast] = parts.empty() ? ast : Z3_update_term(context_, ast, parts.size(), parts.data());
  const std::array sorts{Z3_mk_int_sort(context_), Z3_mk_int_sort(context_)};
  Z3_func_decl times = Z3_mk_func_decl(context_, Z3_mk_string_symbol(context_, "!times"), 2, sorts.data(), sorts[0]);
  return linear_forms_[ast] = Z3_mk_app(context_, times, 2, parts.data());
}

Z3_ast Session::translate(const Engine& engine, smt::Term term) {
  return &engine == &linear_ ? without_products(terms_.term(term)) : terms_.term(term);
}

// The literal under which the hypotheses from the joint before this one are asserted.
Z3_ast Session::enter(Engine& engine, smt::Context context) {
  const auto [entry, is_new] = engine.literals.try_emplace(context);
  if (!is_new) return entry->second;
  Z3_ast literal = entry->second = Z3_mk_fresh_const(context_, "context", Z3_mk_bool_sort(context_));
  std::vector<smt::Term> hypotheses;
  for (smt::Context at = context; at != smt::kEmptyContext && (at == context || !is_joint_[at.index]);
       at = problem_.hypotheses[at.index].parent)
    hypotheses.insert(hypotheses.begin(), problem_.hypotheses[at.index].term);
  for (const smt::Term term : hypotheses)
    Z3_solver_assert(context_, engine.solver, Z3_mk_implies(context_, literal, translate(engine, term)));
  return literal;
}

Session::Answer Session::check(Engine& engine, const smt::Query& query, const std::vector<bool>& is_on,
                               unsigned resources) {
  if (engine.solver == nullptr) {
    engine.solver = Z3_mk_simple_solver(context_);
    Z3_solver_inc_ref(context_, engine.solver);
  }
  configure(context_, engine.solver, &engine == &modelling_, resources);
  std::vector<bool> is_above(problem_.hypotheses.size());
  for (smt::Context at = query.context; at != smt::kEmptyContext; at = problem_.hypotheses[at.index].parent)
    is_above[at.index] = true;
  for (std::uint32_t i = 1; i <= query.context.index; ++i) {
    if (is_above[i] && is_joint_[i]) enter(engine, {i});
  }
  Z3_solver_push(context_, engine.solver);
  for (const auto& [context, literal] : engine.literals)
    Z3_solver_assert(context_, engine.solver, is_above[context.index] ? literal : Z3_mk_not(context_, literal));
  Z3_solver_assert(context_, engine.solver, Z3_mk_not(context_, translate(engine, query.claim)));
  std::vector<Z3_ast> assumptions;
  std::map<Z3_ast, std::size_t> guesses;
  for (const auto& [guess, literal] : switches_) {
    if (!is_on[guess]) {
      Z3_solver_assert(context_, engine.solver, Z3_mk_not(context_, literal));
      continue;
    }
    assumptions.push_back(literal);
    guesses[literal] = guess;
  }
  const std::uint64_t before = this->resources();
  const Z3_lbool result = Z3_solver_check_assumptions(context_, engine.solver, assumptions.size(), assumptions.data());
  stalls_ += result == Z3_L_UNDEF && this->resources() - before >= resources ? 1 : 0;
  Answer answer{.is_false = result == Z3_L_TRUE};
  if (result == Z3_L_FALSE) {
    answer.used.emplace();
    Z3_ast_vector core = Z3_solver_get_unsat_core(context_, engine.solver);
    Z3_ast_vector_inc_ref(context_, core);
    for (unsigned i = 0; i < Z3_ast_vector_size(context_, core); ++i)
      answer.used->push_back(guesses.at(Z3_ast_vector_get(context_, core, i)));
    Z3_ast_vector_dec_ref(context_, core);
  }
  Z3_solver_pop(context_, engine.solver, 1);
  return answer;
}

Session::Answer Session::ask(const smt::Task& task, const std::vector<bool>& is_on, Effort effort, bool needs_witness) {
  const unsigned resources = effort == Effort::Thorough ? kThoroughResources
                             : effort == Effort::Brief  ? kBriefResources
                                                        : kBriefResources / 3;
  const smt::Query& query = task.alternatives.front();
  Answer first = check(linear_, query, is_on, resources);
  const bool has_products = traits_.of(query).nonlinear;
  if (first.used || (first.is_false && !has_products && query.exact)) return first;
  first.is_false = false;
  if (effort == Effort::Glance) return first;
  for (const smt::Query& fallback : task.alternatives | std::views::drop(1)) {
    if (Answer answer = check(linear_, fallback, is_on, kBriefResources); answer.used) return answer;
  }
  if (has_products) {
    if (Answer answer = check(matching_, query, is_on, kProductResources); answer.used || answer.is_false)
      return answer;
  }
  const bool is_about_products =
      traits_.of({smt::kEmptyContext, query.claim}).nonlinear || (has_products && effort == Effort::Thorough);
  return needs_witness || is_about_products ? check(modelling_, query, is_on, kProductResources) : first;
}

std::uint64_t Session::resources() const {
  if (linear_.solver == nullptr) return 0;
  Z3_stats statistics = Z3_solver_get_statistics(context_, linear_.solver);
  Z3_stats_inc_ref(context_, statistics);
  std::uint64_t count = 0;
  for (unsigned i = 0; i < Z3_stats_size(context_, statistics); ++i) {
    if (std::string_view(Z3_stats_get_key(context_, statistics, i)) != "rlimit count") continue;
    count = Z3_stats_is_uint(context_, statistics, i)
                ? Z3_stats_get_uint_value(context_, statistics, i)
                : static_cast<std::uint64_t>(Z3_stats_get_double_value(context_, statistics, i));
  }
  Z3_stats_dec_ref(context_, statistics);
  return count;
}

}  // namespace whyrel::infer
