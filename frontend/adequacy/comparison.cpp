#include "frontend/adequacy/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "frontend/adequacy/origins.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::adequacy {
namespace {

using namespace typed;

constexpr Side kFirst = Side::Left;
constexpr Side kSecond = Side::Right;

std::string_view significant(std::string_view digits) {
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size()));
}

const Symbol* symbol_of(const Expr& expr) {
  const auto* read = std::get_if<SymbolRead>(&expr->form);
  return read != nullptr ? &read->symbol : nullptr;
}

const Target* target_of(const Command& command) {
  return std::visit(
      [](const auto& form) -> const Target* {
        if constexpr (requires { form.target; }) return &form.target;
        return nullptr;
      },
      command.form);
}

void collect_assigned(const Block& block, std::set<Symbol>& assigned) {
  for_each_command(block, [&](const Command& command) {
    const Target* target = target_of(command);
    if (const Symbol* symbol = target != nullptr ? symbol_of(*target) : nullptr) assigned.insert(*symbol);
  });
}

template <typename Whole, typename Walk>
std::vector<Expr> parts(const Whole& whole, Walk walk) {
  std::vector<Expr> all;
  walk(whole, [&](const Expr& part) { all.push_back(part); });
  return all;
}

class Comparison {
 public:
  Comparison(const Correspondence& correspondence, const Callees& callees)
      : correspondence_(correspondence), callees_(callees) {
    for (const Symbol& local : correspondence.scratch) origins_.declare_unknown(kSecond, local);
  }

  std::optional<Difference> run(const Code& first, const Code& second) {
    if (!blocks(first, second)) return difference_;
    for (const Read& read : reads_) {
      if (origins_.same_value(read.origins)) continue;
      return Difference{read.reads.left->range, read.reads.right->range,
                        fmt::format("`{}` may hold another value, since the variables or their declarations differ",
                                    (*symbol_of(read.reads.left))->name)};
    }
    return std::nullopt;
  }

  bool expressions(const Expr& first, const Expr& second) {
    if (is_variable(first) && is_variable(second)) {
      if (!variables(first, second)) return false;
      if (is_local(kFirst, first)) {
        const Origins::Pair origins{origins_.origin(kFirst, *symbol_of(first)),
                                    origins_.origin(kSecond, *symbol_of(second))};
        reads_.push_back({{first, second}, origins});
      }
      return true;
    }
    const std::vector<Expr> firsts = parts(first, for_each_child);
    const std::vector<Expr> seconds = parts(second, for_each_child);
    if (firsts.size() != seconds.size() || !same_head(first->form, second->form)) {
      const bool calls =
          std::holds_alternative<MethodCall>(first->form) && std::holds_alternative<MethodCall>(second->form);
      return differ(first->range, second->range,
                    calls ? "the calls go to different methods" : "the expressions differ");
    }
    if (std::holds_alternative<MethodCall>(first->form)) origins_.may_allocate();
    return std::ranges::equal(firsts, seconds, [&](const Expr& a, const Expr& b) { return expressions(a, b); });
  }

 private:
  struct Read {
    BySide<Expr> reads;
    Origins::Pair origins;
  };

  bool differ(Range first, Range second, std::string reason) {
    difference_ = {first, second, std::move(reason)};
    return false;
  }

  bool blocks(const Code& first, const Code& second) {
    BySide<std::span<const Command>> rest{first.commands, second.commands};
    for (;;) {
      for (const Side piece : kSides) {
        while (!rest[piece].empty() && std::holds_alternative<Declare>(rest[piece].front().form)) {
          origins_.declare(piece, std::get<Declare>(rest[piece].front().form).symbol);
          rest[piece] = rest[piece].subspan(1);
        }
      }
      if (rest.left.empty() && rest.right.empty()) return true;
      if (rest.left.empty()) return differ(first.whole, rest.right.front().range, "a command is missing");
      if (rest.right.empty()) return differ(rest.left.front().range, second.whole, "this command has no counterpart");
      if (!commands(rest.left.front(), rest.right.front())) return false;
      for (const Side piece : kSides) rest[piece] = rest[piece].subspan(1);
    }
  }

  bool commands(const Command& first, const Command& second) {
    const std::vector<Expr> firsts = parts(first, for_each_evaluated);
    const std::vector<Expr> seconds = parts(second, for_each_evaluated);
    if (firsts.size() != seconds.size() || !same_head(first.form, second.form)) {
      return differ(first.range, second.range, "the commands differ");
    }
    if (std::holds_alternative<While>(first.form)) return loops(first, second);
    if (!std::ranges::equal(firsts, seconds, [&](const Expr& a, const Expr& b) { return expressions(a, b); })) {
      return false;
    }
    if (std::holds_alternative<If>(first.form)) return branches(first, second);
    if (std::holds_alternative<New>(first.form)) origins_.may_allocate();
    if (const Target* target = target_of(first)) {
      const Target& other_target = *target_of(second);
      if (!variables(*target, other_target)) return false;
      if (is_local(kFirst, *target)) origins_.assign({*symbol_of(*target), *symbol_of(other_target)});
    }
    return true;
  }

  bool branches(const Command& first, const Command& second) {
    const BySide<const If*> forms{&std::get<If>(first.form), &std::get<If>(second.form)};
    Origins::Assigned assigned;
    for (const Side piece : kSides) {
      collect_assigned(forms[piece]->then, assigned[piece]);
      collect_assigned(forms[piece]->otherwise, assigned[piece]);
    }
    const auto before = origins_.snapshot(assigned);
    if (!blocks({forms.left->then, first.range}, {forms.right->then, second.range})) return false;
    const auto after_then = origins_.snapshot(assigned);
    origins_.restore(before);
    if (!blocks({forms.left->otherwise, first.range}, {forms.right->otherwise, second.range})) return false;
    origins_.join(after_then);
    return true;
  }

  bool loops(const Command& first, const Command& second) {
    const BySide<const While*> forms{&std::get<While>(first.form), &std::get<While>(second.form)};
    Origins::Assigned assigned;
    for (const Side piece : kSides) collect_assigned(forms[piece]->body, assigned[piece]);
    const Origins::Loop loop = origins_.enter_loop(assigned);
    if (!expressions(forms.left->guard, forms.right->guard) ||
        !blocks({forms.left->body, first.range}, {forms.right->body, second.range})) {
      return false;
    }
    origins_.leave_loop(loop);
    return true;
  }

  static bool is_variable(const Expr& expr) {
    return symbol_of(expr) != nullptr || std::holds_alternative<GlobalRead>(expr->form);
  }

  bool is_local(Side piece, const Expr& variable) const {
    const Symbol* symbol = symbol_of(variable);
    return symbol != nullptr && origins_.tracks(piece, *symbol);
  }

  // Any two locals of one type may stand for each other, subject to the check on their origins.
  bool variables(const Expr& first, const Expr& second) {
    if (is_local(kFirst, first) && is_local(kSecond, second)) {
      return first->type == second->type || differ(first->range, second->range, "the variables have different types");
    }
    const bool same = !is_local(kFirst, first) && !is_local(kSecond, second) && same_head(first->form, second->form);
    return same || differ(first->range, second->range, "the names resolve to different variables");
  }

  // Whether the two are the same construct, apart from the expressions and commands within them.
  template <typename Variant>
  bool same_head(const Variant& first, const Variant& second) const {
    return std::visit(
        [&]<typename T>(const T& form) {
          const T* other_form = std::get_if<T>(&second);
          return other_form != nullptr && same_label(form, *other_form);
        },
        first);
  }

  bool same_label(const SymbolRead& first, const SymbolRead& second) const {
    const auto renamed = correspondence_.renamed.find(first.symbol);
    return (renamed == correspondence_.renamed.end() ? first.symbol : renamed->second) == second.symbol;
  }
  // A bimethod with no unary counterpart is the same callee only as itself.
  bool same_label(const MethodCall& first, const MethodCall& second) const {
    if (first.method && second.method) return definition(*first.method) == definition(*second.method);
    return !first.method && !second.method && first.aligned == second.aligned;
  }
  static bool same_label(const Boolean& first, const Boolean& second) { return first.value == second.value; }
  static bool same_label(const Integer& first, const Integer& second) {
    return significant(first.digits) == significant(second.digits);
  }
  template <typename T>
  static bool same_label(const T& first, const T& second) {
    bool same = true;
    if constexpr (requires { first.global; }) same = first.global == second.global;
    if constexpr (requires { first.field; }) same = first.field == second.field;
    if constexpr (requires { first.id; }) same = first.id == second.id;
    if constexpr (requires { first.classes; }) same = first.classes == second.classes;
    if constexpr (requires { first.op; }) same = first.op == second.op;
    if constexpr (requires { first.function; }) same = first.function == second.function;
    if constexpr (requires { first.predicate; }) same = first.predicate == second.predicate;
    if constexpr (requires { first.side; }) same = first.side == second.side;
    if constexpr (requires { first.bindings; }) same = false;  // Code has no binders.
    return same;
  }

  MethodId definition(MethodId method) const {
    const auto found = callees_.find(method);
    return found == callees_.end() ? method : found->second;
  }

  const Correspondence& correspondence_;
  const Callees& callees_;
  Origins origins_;
  std::vector<Read> reads_;
  std::optional<Difference> difference_;
};

}  // namespace

std::optional<Difference> compare(const Code& first, const Code& second, const Correspondence& correspondence,
                                  const Callees& callees) {
  return Comparison(correspondence, callees).run(first, second);
}

bool same_expression(const Expr& first, const Expr& second, const Callees& callees) {
  const Correspondence identity;
  return Comparison(identity, callees).expressions(first, second);
}

}  // namespace whyrel::frontend::adequacy
