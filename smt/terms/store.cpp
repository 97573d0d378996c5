#include "smt/terms/store.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace whyrel::smt {
namespace {

std::size_t hash_of(const Node& node) {
  std::size_t hash = node.digits.empty() ? 0 : std::hash<std::string>{}(node.digits);
  const auto mix = [&hash](std::size_t value) { hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL + (hash >> 29U); };
  mix(static_cast<std::size_t>(node.kind) + 1);
  mix(node.sort.index);
  mix(node.function.index);
  mix(node.number);
  for (const Term term : node.arguments) mix(term.index);
  return hash;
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

Term Store::intern(Node node) {
  const std::size_t hash = hash_of(node);
  for (auto [it, end] = by_hash_.equal_range(hash); it != end; ++it) {
    if (same((*this)[it->second], node)) return it->second;
  }
  const Term term{static_cast<std::uint32_t>(nodes_.size())};
  const auto absorb = [&](Term part) {
    const Node& child = (*this)[part];
    node.height = std::max(node.height, child.height);
    node.free.insert(node.free.end(), child.free.begin(), child.free.end());
  };
  std::ranges::for_each(node.arguments, absorb);
  for (const Pattern& pattern : node.patterns) std::ranges::for_each(pattern, absorb);
  if (node.kind == Kind::Variable) node.free.push_back(term);
  std::ranges::sort(node.free);
  node.free.erase(std::ranges::unique(node.free).begin(), node.free.end());
  for (const Term bound : node.variables) {
    std::erase(node.free, bound);
    node.height = std::max(node.height, (*this)[bound].number);
  }
  nodes_.push_back(std::move(node));
  by_hash_.emplace(hash, term);
  return term;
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
