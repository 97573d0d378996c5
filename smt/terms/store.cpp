#include "smt/terms/store.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

std::uint32_t hash_of(const Node& node) {
  std::size_t hash = node.digits.empty() ? 0 : std::hash<std::string>{}(node.digits);
  const auto mix = [&hash](std::size_t value) { hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL + (hash >> 29U); };
  mix(static_cast<std::size_t>(node.kind) + 1);
  mix(node.sort.index);
  mix(node.function.index);
  mix(node.number);
  for (const Term term : node.arguments) mix(term.index);
  return static_cast<std::uint32_t>(hash >> 32U);
}

bool same(const Node& a, const Node& b) {
  return a.kind == b.kind && a.sort == b.sort && a.function == b.function && a.number == b.number &&
         a.digits == b.digits && a.arguments == b.arguments && a.variables == b.variables && a.patterns == b.patterns;
}

}  // namespace

Store::Store() {
  sorts_.push_back({SortInfo::Kind::Bool, unique("Bool")});
  sorts_.push_back({SortInfo::Kind::Int, unique("Int")});
  intern({.kind = Kind::True, .sort = kBool});
  intern({.kind = Kind::False, .sort = kBool});
}

std::string Store::unique(std::string_view name) {
  std::string candidate(name);
  while (const std::uint32_t uses = name_uses_[candidate]++) candidate = fmt::format("{}@{}", candidate, uses);
  return candidate;
}

Sort Store::declare_sort(std::string_view name) {
  sorts_.push_back({SortInfo::Kind::Uninterpreted, unique(name)});
  return {static_cast<std::uint32_t>(sorts_.size() - 1)};
}

Sort Store::declare_datatype(std::string_view name) {
  const Sort sort = declare_sort(name);
  sorts_.back().kind = SortInfo::Kind::Datatype;
  return sort;
}

Constructor Store::add_constructor(Sort datatype, std::string_view name, const std::vector<Sort>& fields) {
  using Role = FunctionInfo::Role;
  Constructor constructor{declare(name, fields, datatype, Role::Constructor),
                          declare(fmt::format("is.{}", name), {datatype}, kBool, Role::Tester)};
  for (const Sort field : fields) {
    const std::string selector = fmt::format("{}.{}", name, constructor.selectors.size());
    constructor.selectors.push_back(declare(selector, {datatype}, field, Role::Selector));
  }
  sorts_[datatype.index].constructors.push_back(constructor);
  return constructor;
}

Function Store::declare(std::string_view name, std::vector<Sort> parameters, Sort result, FunctionInfo::Role role) {
  functions_.push_back({unique(name), std::move(parameters), result, role});
  return {static_cast<std::uint32_t>(functions_.size() - 1)};
}

Function Store::declare_function(std::string_view name, std::vector<Sort> parameters, Sort result) {
  return declare(name, std::move(parameters), result, FunctionInfo::Role::Uninterpreted);
}

void Store::enter(Slot slot) {
  std::size_t place = slot.hash;
  while (slots_[place &= slots_.size() - 1].term != kVacant) ++place;
  slots_[place] = slot;
}

Term Store::intern(Node node) {
  const std::uint32_t hash = hash_of(node);
  for (std::size_t place = hash; slots_[place &= slots_.size() - 1].term != kVacant; ++place) {
    if (slots_[place].hash == hash && same(node_at(slots_[place].term), node)) return {slots_[place].term};
  }
  const Term term{term_count_};
  const auto absorb = [&](Term part) {
    const Node& child = (*this)[part];
    node.height = std::max(node.height, child.height);
    if (node.free.empty()) {
      node.free = child.free;
    } else if (!std::ranges::includes(node.free, child.free)) {
      std::vector<Term> both(node.free.size() + child.free.size());
      both.erase(std::ranges::set_union(node.free, child.free, both.begin()).out, both.end());
      node.free = std::move(both);
    }
  };
  std::ranges::for_each(node.arguments, absorb);
  for (const Pattern& pattern : node.patterns) std::ranges::for_each(pattern, absorb);
  if (node.kind == Kind::Variable) node.free.push_back(term);
  for (const Term bound : node.variables) {
    std::erase(node.free, bound);
    node.height = std::max(node.height, (*this)[bound].number);
  }
  if (2 * std::size_t{term_count_} >= slots_.size()) {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.term != kVacant) enter(slot);
    }
  }
  if (term_count_ == blocks_.size() * kBlock) blocks_.emplace_back(kBlock);
  node_at(term_count_++) = std::move(node);
  enter({hash, term.index});
  return term;
}

// Parts have lower numbers than what is made of them, so one pass down finds the terms and one pass up moves them.
void Store::keep_only(const std::vector<Term*>& roots) {
  std::vector<bool> kept(term_count_);
  kept[kTrue.index] = kept[kFalse.index] = true;
  for (const Term* root : roots) kept.at(root->index) = true;
  for (std::uint32_t index = term_count_; index-- > 0;) {
    if (kept[index]) for_each_part(node_at(index), [&](Term part) { kept[part.index] = true; });
  }
  const auto count = static_cast<std::size_t>(std::count(kept.begin(), kept.end(), true));
  slots_ = std::vector<Slot>(std::bit_ceil(2 * count));
  std::vector<Term> moved(term_count_);
  const auto follow = [&](std::vector<Term>& terms) {
    for (Term& term : terms) term = moved[term.index];
  };
  // Copies lie close together, and leave whole pages free for the next store.
  const std::vector<std::vector<Node>> old = std::exchange(blocks_, {});
  term_count_ = 0;
  for (std::uint32_t index = 0; index < kept.size(); ++index) {
    if (!kept[index]) continue;
    moved[index].index = term_count_;
    if (term_count_ % kBlock == 0) blocks_.emplace_back(kBlock);
    Node& node = node_at(term_count_++) = old[index / kBlock][index % kBlock];
    for (std::vector<Term>* terms : {&node.arguments, &node.variables, &node.free}) follow(*terms);
    std::ranges::for_each(node.patterns, follow);
    enter({hash_of(node), moved[index].index});
  }
  renamed_ = std::vector<Renamed>();
  for (Term* root : roots) *root = moved[root->index];
}

void Store::expect(Term term, Sort sort) const {
  const Sort actual = (*this)[term].sort;
  if (actual == sort) return;
  throw std::logic_error(fmt::format("a term of sort {} stands for {}", (*this)[actual].name, (*this)[sort].name));
}

Term Store::variable(Sort sort, std::uint32_t number) {
  return intern({.kind = Kind::Variable, .sort = sort, .number = number});
}

Term Store::fresh_variable(Sort sort) { return variable(sort, next_fresh_++); }

Term Store::fresh_constant(std::string_view name, Sort sort) { return apply(declare_function(name, {}, sort)); }

}  // namespace whyrel::smt
