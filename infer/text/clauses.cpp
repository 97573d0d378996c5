// The clauses that printer.h declares.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "frontend/typed/printer.h"
#include "infer/guess/vocabulary.h"
#include "infer/text/printer.h"

namespace whyrel::infer {
namespace {

const Exprs* ascending(const Expr& formula) {
  const Exprs* strict = operands_of(formula, Op::Less);
  return strict != nullptr ? strict : operands_of(formula, Op::LessEqual);
}

class Joiner {
 public:
  explicit Joiner(const typed::Program& program) : program_(program) {}

  // Fewer formulas that say the same.
  Exprs joined(const Exprs& formulas) const {
    Exprs others;
    BySide<Exprs> sided;
    for (const Expr& formula : formulas) {
      const auto* form = as<typed::OnSide>(formula);
      form != nullptr ? sided[form->side].push_back(form->value) : others.push_back(formula);
    }
    Exprs shared;
    std::erase_if(sided.left, [&](const Expr& left) {
      const bool is_shared = std::erase_if(sided.right, [&](const Expr& right) { return same(left, right); }) != 0;
      if (is_shared) shared.push_back(left);
      return is_shared;
    });
    std::ranges::stable_partition(
        others, [](const Expr& it) { return as<typed::Agree>(it) != nullptr || as<typed::AgreeOn>(it) != nullptr; });
    Exprs all = chained(by_premise(others));
    for (const Expr& formula : in_groups(shared))
      all.push_back(apply(Op::And, {on(Side::Left, formula), on(Side::Right, formula)}));
    for (const Side side : kSides) {
      for (const Expr& formula : in_groups(sided[side])) all.push_back(on(side, formula));
    }
    return all;
  }

 private:
  static constexpr std::size_t kWidestGroup = 70;

  bool same(const Expr& one, const Expr& another) const { return text_of(program_, one) == text_of(program_, another); }

  Exprs in_groups(const Exprs& formulas) const {
    Exprs groups;
    Exprs group;
    for (const Expr& formula : chained(by_premise(formulas))) {
      const bool stands_alone =
          operands_of(formula, Op::Implies) != nullptr || as<typed::Quantifier>(formula) != nullptr;
      if (!group.empty() && !stands_alone &&
          text_of(program_, all_of(group)).size() + text_of(program_, formula).size() > kWidestGroup)
        groups.push_back(all_of(std::exchange(group, {})));
      (stands_alone ? groups : group).push_back(formula);
    }
    if (!group.empty()) groups.insert(groups.begin(), all_of(group));
    return groups;
  }

  Exprs by_premise(const Exprs& formulas) const {
    Exprs all;
    std::vector<std::pair<Expr, Exprs>> cases;
    for (const Expr& formula : formulas) {
      const Exprs* halves = operands_of(formula, Op::Implies);
      if (halves == nullptr) {
        all.push_back(formula);
        continue;
      }
      auto found = std::ranges::find_if(cases, [&](const auto& it) { return same(it.first, halves->front()); });
      if (found == cases.end()) found = cases.insert(found, {halves->front(), {}});
      found->second.push_back(halves->back());
    }
    for (const auto& [premise, conclusions] : cases) {
      const Exprs parts = joined(conclusions);
      all.push_back(apply(Op::Implies, {premise, parts.size() == 1 ? parts.front() : apply(Op::And, parts)}));
    }
    return all;
  }

  // `a <= b` and `b < c` become `a <= b < c`.
  Exprs chained(Exprs formulas) const {
    for (Expr& first : formulas) {
      for (Expr& second : formulas) {
        const Exprs* low = first && &first != &second ? ascending(first) : nullptr;
        const Exprs* high = second ? ascending(second) : nullptr;
        if (low == nullptr || high == nullptr || !same(low->back(), high->front()) || constant_of(low->back()))
          continue;
        first = apply(Op::And, {first, apply(as<typed::Operation>(second)->op, {low->back(), high->back()})});
        second = nullptr;
      }
    }
    std::erase(formulas, nullptr);
    return formulas;
  }

  const typed::Program& program_;
};

}  // namespace

Lines clause_lines(const typed::Program& program, std::string_view word, const Exprs& formulas) {
  constexpr std::size_t kWidest = 80;
  Lines lines;
  bool is_open = false;
  for (const Expr& formula : Joiner(program).joined(formulas)) {
    const std::string text = typed::to_source(program, formula, typed::Place::Formula);
    // These bind more loosely than a conjunction.
    const auto* operation = as<typed::Operation>(formula);
    const bool stands_alone = as<typed::Quantifier>(formula) != nullptr || as<typed::Let>(formula) != nullptr ||
                              (operation != nullptr && operation->op >= Op::Or && operation->op <= Op::Iff);
    if (is_open && !stands_alone && lines.back().size() + text.size() < kWidest) {
      lines.back() += " /\\ " + text;
    } else {
      lines.push_back(text);
    }
    is_open = !stands_alone;
  }
  for (std::string& line : lines) line = fmt::format("{} {{ {} }}", word, line);
  return lines;
}

}  // namespace whyrel::infer
