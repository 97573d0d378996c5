// The Z3 back end.
#include <fmt/core.h>
#include <sys/mman.h>
#include <z3.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <new>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>

#include "smt/solvers/backends.h"
#include "smt/solvers/z3_terms.h"

namespace whyrel::smt {
namespace {

void throw_error(Z3_context context, Z3_error_code code) {
  const std::string message = Z3_get_error_msg(context, code);
  if (code == Z3_MEMOUT_FAIL || message == "out of memory") throw std::bad_alloc();
  throw std::runtime_error(message);
}

// Holds a reference to one of Z3's counted objects.
template <typename Object, void (*Acquire)(Z3_context, Object), void (*Release)(Z3_context, Object)>
class Counted {
 public:
  Counted(Z3_context context, Object object) : context_(context), object_(object) { Acquire(context_, object_); }
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;
  ~Counted() { Release(context_, object_); }

  Object operator*() const { return object_; }

 private:
  Z3_context context_;
  Object object_;
};

using Engine = Counted<Z3_solver, Z3_solver_inc_ref, Z3_solver_dec_ref>;

// Making one of Z3's solvers costs more than a small problem does. So one that has no assertion left serves again.
struct Spare {
  std::unique_ptr<Engine> engine;
  Configuration configuration;
  unsigned seed = 0;
};

class Z3Solver final : public Solver {
 public:
  Z3Solver(Z3_context context, const Store& store, const Setup& setup, std::string suffix, Spare& spare)
      : context_(context),
        store_(store),
        terms_(context, store, setup.configuration.patterns, std::move(suffix), setup.configuration.linear),
        spare_(spare),
        own_(std::exchange(spare, {})) {
    if (!own_.engine || own_.configuration != setup.configuration || own_.seed != setup.seed) {
      Z3_solver made = setup.configuration.incremental ? Z3_mk_simple_solver(context) : Z3_mk_solver(context);
      own_ = {std::make_unique<Engine>(context, made), setup.configuration, setup.seed};
      Settings settings = setup.configuration.options;
      settings.insert(settings.end(), {{"ctrl_c", "false"}, {"random_seed", std::to_string(setup.seed)}});
      configure(settings);
    }
    set_limit(setup.resource_limit);
  }
  Z3Solver(const Z3Solver&) = delete;
  Z3Solver& operator=(const Z3Solver&) = delete;
  ~Z3Solver() override {
    if (is_spoilt_) return;
    try {
      Z3_solver_pop(context_, solver(), Z3_solver_get_num_scopes(context_, solver()));
      spare_ = std::move(own_);
    } catch (const std::exception&) {
      return;
    }
  }

  void push() override { Z3_solver_push(context_, solver()); }
  void pop() override { Z3_solver_pop(context_, solver(), 1); }
  void assume(Term term) override { add(terms_.term(term)); }

  void set_limit(std::uint64_t resources) override {
    resources = std::min<std::uint64_t>(resources, std::numeric_limits<unsigned>::max());
    if (std::exchange(limit_, resources) != resources) configure({{"rlimit", std::to_string(resources)}});
  }

  void deny(std::span<const Case> cases) override {
    std::vector<Z3_ast> failures;
    for (const Case& one : cases) {
      std::vector<Z3_ast> parts = {Z3_mk_not(context_, terms_.term(one.claim))};
      for (const Term given : one.given) parts.push_back(terms_.term(given));
      failures.push_back(parts.size() == 1 ? parts[0] : Z3_mk_and(context_, parts.size(), parts.data()));
    }
    Z3_ast failure = failures.size() == 1 ? failures[0] : Z3_mk_or(context_, failures.size(), failures.data());
    add(failure);
  }

  Reply check() override {
    const std::uint64_t before = resources();
    const bool was_spoilt = std::exchange(is_spoilt_, true);
    const Z3_lbool result = Z3_solver_check(context_, solver());
    const bool is_at_limit = result == Z3_L_UNDEF && limit_ != 0 && resources() - before >= limit_;
    if (result != Z3_L_UNDEF) is_spoilt_ = was_spoilt;
    if (result == Z3_L_TRUE && own_.configuration.linear) return {Answer::Unknown, "incomplete"};
    if (result != Z3_L_UNDEF) return {result == Z3_L_FALSE ? Answer::Unsat : Answer::Sat};
    const std::string reason = Z3_solver_get_reason_unknown(context_, solver());
    if (reason.find("memory") != std::string::npos || reason == "memout") throw std::bad_alloc();
    // The reason that Z3 gives at its limit depends on where it was stopped, so the count decides.
    if (is_at_limit) return {Answer::Timeout, "resource limit"};
    const bool incomplete = reason.empty() || reason.find("incomplete") != std::string::npos;
    is_spoilt_ = was_spoilt || !incomplete;
    return {Answer::Unknown, incomplete ? "incomplete" : reason};
  }

  std::vector<Value> values(std::span<const Term> terms) override try {
    const Counted<Z3_model, Z3_model_inc_ref, Z3_model_dec_ref> model(context_,
                                                                      Z3_solver_get_model(context_, solver()));
    std::unordered_map<Z3_ast, std::uint32_t> elements;
    std::vector<Value> result;
    for (const Term term : terms) {
      Z3_ast value = nullptr;
      const bool known = Z3_model_eval(context_, *model, terms_.term(term), true, &value);
      std::size_t room = kMostConstructors;
      result.push_back(known ? terms_.value(value, store_[term].sort, elements, room) : Value{});
    }
    return result;
  } catch (const std::runtime_error&) {
    return {};
  }

  std::uint64_t resources() override {
    const Counted<Z3_stats, Z3_stats_inc_ref, Z3_stats_dec_ref> statistics(
        context_, Z3_solver_get_statistics(context_, solver()));
    for (unsigned i = Z3_stats_size(context_, *statistics); i-- > 0;) {
      if (std::string_view(Z3_stats_get_key(context_, *statistics, i)) != "rlimit count") continue;
      if (Z3_stats_is_uint(context_, *statistics, i)) return Z3_stats_get_uint_value(context_, *statistics, i);
      return static_cast<std::uint64_t>(Z3_stats_get_double_value(context_, *statistics, i));
    }
    return 0;
  }

 private:
  using Settings = decltype(Configuration::options);

  Z3_solver solver() const { return **own_.engine; }

  void add(Z3_ast formula) {
    is_spoilt_ = is_spoilt_ || Z3_solver_get_num_scopes(context_, solver()) == 0;
    Z3_solver_assert(context_, solver(), formula);
  }

  void configure(const Settings& settings) {
    const Counted<Z3_params, Z3_params_inc_ref, Z3_params_dec_ref> parameters(context_, Z3_mk_params(context_));
    for (const auto& [name, value] : settings) set(*parameters, name, value);
    Z3_solver_set_params(context_, solver(), *parameters);
  }

  // The form of the value tells its type: true, 3, 3.0 or a word.
  void set(Z3_params parameters, const std::string& name, const std::string& value) {
    Z3_symbol key = Z3_mk_string_symbol(context_, name.c_str());
    if (value == "true" || value == "false") {
      Z3_params_set_bool(context_, parameters, key, value == "true");
    } else if (value.find_first_not_of("0123456789") == std::string::npos) {
      Z3_params_set_uint(context_, parameters, key, std::stoul(value));
    } else if (value.find_first_not_of("0123456789.") == std::string::npos) {
      Z3_params_set_double(context_, parameters, key, std::stod(value));
    } else {
      Z3_params_set_symbol(context_, parameters, key, Z3_mk_string_symbol(context_, value.c_str()));
    }
  }

  Z3_context context_;
  const Store& store_;
  Z3Terms terms_;
  Spare& spare_;
  Spare own_;
  std::uint64_t limit_ = std::numeric_limits<std::uint64_t>::max();  // Until it is set.
  bool is_spoilt_ = false;  // It has an assertion outside all scopes, or was stopped in mid-search.
};

// Making a context is mostly page faults, on two large hash tables. This leaves free stretches of huge pages in the
// heap for them. If any step fails, it is only slower.
void reserve_huge_pages() {
  constexpr std::size_t kHugePage = 2U << 20U;
  constexpr std::size_t kBytes = 6 * kHugePage;
  const std::array stretches{std::aligned_alloc(kHugePage, kBytes), std::aligned_alloc(kHugePage, kBytes)};
  for (void* stretch : stretches) {
    if (stretch != nullptr) madvise(stretch, kBytes, MADV_HUGEPAGE);
    std::free(stretch);
  }
}

// A context costs far more than a fork, so the parent makes one and every worker starts from an untouched copy.
class Z3Solvers final : public SolverFactory {
 public:
  void prepare(Backend /*backend*/) override {
    if (context_) return;
    reserve_huge_pages();
    Z3_config config = Z3_mk_config();
    context_.reset(Z3_mk_context(config));
    Z3_del_config(config);
    if (!context_) throw std::bad_alloc();
    Z3_set_error_handler(context_.get(), throw_error);
  }

  std::unique_ptr<Solver> make(const Store& store, const Setup& setup) override {
    prepare(Backend::Z3);
    return std::make_unique<Z3Solver>(context_.get(), store, setup, fmt::format("#{}", ++made_), spare_);
  }

 private:
  std::unique_ptr<std::remove_pointer_t<Z3_context>, void (*)(Z3_context)> context_{nullptr, Z3_del_context};
  std::size_t made_ = 0;
  Spare spare_;
};

}  // namespace

std::unique_ptr<SolverFactory> z3_solvers() { return std::make_unique<Z3Solvers>(); }

std::string z3_version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return fmt::format("{}.{}.{}", major, minor, build);
}

}  // namespace whyrel::smt
