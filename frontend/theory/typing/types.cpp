#include "frontend/theory/typing/types.h"

#include <algorithm>
#include <ranges>

#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory {
namespace {

// This also ends the growing instances of a polymorphic recursion.
constexpr std::size_t kLargestType = 200;

[[noreturn]] void reject_size() {
  reject("limit", {}, "a type here grows beyond {} parts; is a definition recursive at ever larger types?",
         kLargestType);
}

}  // namespace

Types::Types()
    : function_(&declare({TypeSymbol::Kind::Function, "fun"})),
      array_(&declare({TypeSymbol::Kind::Array, "array", "", {variable("'a")}})) {}

Ty Types::apply(const TypeSymbol& head, std::vector<Ty> arguments) {
  if (head.kind == TypeSymbol::Kind::Alias) return resolve(head.alias, substitution_of(head.parameters, arguments));
  std::size_t size = 1;
  for (const Ty argument : arguments) size += nodes_[argument.index].size;
  if (size > kLargestType) reject_size();
  const auto [entry, added] = interned_.try_emplace({&head, arguments}, Ty{static_cast<std::uint32_t>(nodes_.size())});
  if (added) nodes_.push_back({&head, std::move(arguments), std::nullopt, size});
  return entry->second;
}

Ty Types::variable(const std::string& name) {
  if (!variables_.contains(name)) variables_.emplace(name, apply(declare({TypeSymbol::Kind::Variable, name})));
  return variables_.at(name);
}

Ty Types::primitive(const Type& type, const std::string& name) {
  if (!primitives_.contains(type)) {
    primitives_.emplace(type, apply(declare({.kind = TypeSymbol::Kind::Primitive, .name = name, .primitive = type})));
  }
  return primitives_.at(type);
}

Ty Types::unknown() {
  nodes_.emplace_back();
  return {static_cast<std::uint32_t>(nodes_.size() - 1)};
}

Ty Types::curried(const std::vector<Ty>& parameters, Ty result) {
  for (const Ty parameter : std::views::reverse(parameters)) result = function(parameter, result);
  return result;
}

Ty Types::root(Ty type) const {
  while (const auto solution = nodes_[type.index].solution) type = *solution;
  return type;
}

Ty Types::resolve(Ty type, const Substitution& substitution, std::size_t depth) {
  if (depth > kLargestType) reject_size();
  type = root(type);
  if (const auto found = substitution.find(type); found != substitution.end()) return found->second;
  const Node& node = nodes_[type.index];
  if (node.arguments.empty()) return type;
  std::vector<Ty> arguments = node.arguments;
  for (Ty& argument : arguments) argument = resolve(argument, substitution, depth + 1);
  return arguments == node.arguments ? type : apply(*node.head, std::move(arguments));
}

std::vector<Ty> Types::resolve(const std::vector<Ty>& types, const Substitution& substitution) {
  std::vector<Ty> resolved = types;
  for (Ty& type : resolved) type = resolve(type, substitution);
  return resolved;
}

std::vector<Ty> Types::parts(Ty type) {
  std::vector<Ty> all{resolve(type)};
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::vector<Ty>& arguments = (*this)[all[i]].arguments;
    all.insert(all.end(), arguments.begin(), arguments.end());
  }
  return all;
}

void Types::add_variables(Ty type, std::vector<Ty>& variables) {
  for (const Ty part : parts(type)) {
    if (is(part, TypeSymbol::Kind::Variable) && std::ranges::count(variables, part) == 0) variables.push_back(part);
  }
}

bool Types::unify(Ty left, Ty right) {
  left = resolve(left);
  right = resolve(right);
  if (left == right) return true;
  // Of two unknowns the younger is solved, which keeps chains of solutions short.
  if ((*this)[right].head == nullptr && ((*this)[left].head != nullptr || left < right)) std::swap(left, right);
  if ((*this)[left].head == nullptr) {
    if (std::ranges::count(parts(right), left) != 0) return false;
    nodes_[left.index].solution = right;
    return true;
  }
  return (*this)[left].head == (*this)[right].head &&
         std::ranges::equal((*this)[left].arguments, (*this)[right].arguments,
                            [&](Ty one, Ty another) { return unify(one, another); });
}

bool Types::match(Ty pattern, Ty type, Substitution& substitution) const {
  if (is(pattern, TypeSymbol::Kind::Variable)) return substitution.try_emplace(pattern, type).first->second == type;
  return (*this)[pattern].head == (*this)[type].head &&
         std::ranges::equal((*this)[pattern].arguments, (*this)[type].arguments,
                            [&](Ty part, Ty actual) { return match(part, actual, substitution); });
}

std::string Types::show(Ty type) { return show(resolve(type), 0); }

// Tightness is 1 left of an arrow, and 2 for an argument.
std::string Types::show(Ty type, int tightness) const {
  const Node& node = (*this)[type];
  if (node.head == nullptr) return "_";
  std::string text;
  if (node.head == function_) {
    text = show(node.arguments[0], 1) + " -> " + show(node.arguments[1], 0);
    return tightness > 0 ? "(" + text + ")" : text;
  }
  if (node.head->kind == TypeSymbol::Kind::Data && node.head->theory.empty()) {
    for (const Ty part : node.arguments) text += (text.empty() ? "(" : ", ") + show(part, 0);
    return text + ")";
  }
  text = node.head->name;
  for (const Ty argument : node.arguments) text += " " + show(argument, 2);
  return tightness > 1 && !node.arguments.empty() ? "(" + text + ")" : text;
}

Substitution substitution_of(const std::vector<Ty>& variables, const std::vector<Ty>& types) {
  Substitution substitution;
  for (std::size_t i = 0; i < variables.size(); ++i) substitution.emplace(variables[i], types.at(i));
  return substitution;
}

}  // namespace whyrel::frontend::theory
