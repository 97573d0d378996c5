#include "smt/terms/traversal.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <unordered_set>
#include <utility>

namespace whyrel::smt {
namespace {

// Injective, as '%' is itself escaped. No solver's word starts with '$'.
std::string escaped(std::string_view name) {
  std::string symbol = "$";
  for (const char c : name) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (is_letter || (c >= '0' && c <= '9') || c == '_' || c == '.' || c == '@') {
      symbol += c;
    } else {
      symbol += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return symbol;
}

}  // namespace

void post_order(const Store& store, Term root, const std::function<bool(Term)>& done,
                const std::function<void(Term)>& visit) {
  std::vector<std::pair<Term, bool>> stack = {{root, false}};
  while (!stack.empty()) {
    const auto [term, expanded] = stack.back();
    stack.pop_back();
    if (expanded) {
      visit(term);
    } else if (!done(term)) {
      stack.emplace_back(term, true);
      const auto first = std::ssize(stack);
      for_each_part(store[term], [&](Term part) { stack.emplace_back(part, false); });
      std::reverse(stack.begin() + first, stack.end());
    }
  }
}

std::vector<Sort> reachable_sorts(const Store& store, Sort root) {
  std::vector<Sort> sorts = {root};
  std::unordered_set<Sort> seen = {root};
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    for (const Constructor& constructor : store[sorts[i]].constructors) {
      for (const Sort field : store[constructor.make].parameters) {
        if (seen.insert(field).second) sorts.push_back(field);
      }
    }
  }
  return sorts;
}

const Constructor& constructor_of(const Store& store, Function function) {
  const FunctionInfo& info = store[function];
  const Sort datatype = info.role == FunctionInfo::Role::Constructor ? info.result : info.parameters.at(0);
  for (const Constructor& constructor : store[datatype].constructors) {
    const bool selects = std::ranges::find(constructor.selectors, function) != constructor.selectors.end();
    if (constructor.make == function || constructor.test == function || selects) return constructor;
  }
  throw std::logic_error(info.name + " belongs to no datatype");
}

std::string symbol_of(const Store& store, Sort sort) {
  return sort == Store::kBool || sort == Store::kInt ? store[sort].name : escaped(store[sort].name);
}

std::string symbol_of(const Store& store, Function function) { return escaped(store[function].name); }

std::string symbol_of(const Store& store, const Node& variable) {
  return fmt::format("?{}{}", variable.number, escaped(store[variable.sort].name));
}

bool is_nonlinear(const Store& store, const Node& node) {
  const auto is_literal = [&](Term term) {
    return store[store[term].kind == Kind::Negate ? store[term].arguments[0] : term].kind == Kind::Integer;
  };
  if (node.kind == Kind::Divide || node.kind == Kind::Modulo) return !is_literal(node.arguments[1]);
  return node.kind == Kind::Multiply && !is_literal(node.arguments[0]) && !is_literal(node.arguments[1]);
}

}  // namespace whyrel::smt
