#include "smt/smtlib/printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "smt/contexts.h"
#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

// A term gets a definition of its own if it is shared and longer than this, or nested deeper than that.
constexpr std::size_t kLongestRepeatedText = 100;
constexpr std::size_t kDeepestText = 64;

std::string_view operator_of(Kind kind) {
  switch (kind) {
    case Kind::True:
      return "true";
    case Kind::False:
      return "false";
    case Kind::Not:
      return "not";
    case Kind::And:
      return "and";
    case Kind::Or:
      return "or";
    case Kind::Implies:
      return "=>";
    case Kind::Equal:
      return "=";
    case Kind::Ite:
      return "ite";
    case Kind::Add:
      return "+";
    case Kind::Subtract:
    case Kind::Negate:
      return "-";
    case Kind::Multiply:
      return "*";
    case Kind::Divide:
      return "div";
    case Kind::Modulo:
      return "mod";
    case Kind::Less:
      return "<";
    case Kind::LessEqual:
      return "<=";
    case Kind::Forall:
      return "forall";
    case Kind::Exists:
      return "exists";
    case Kind::Integer:
    case Kind::Variable:
    case Kind::Apply:
      break;
  }
  throw std::logic_error("not an operator");
}

// "(a b c)", where `show` gives the text of each item.
template <typename Item, typename Show>
std::string list(const std::vector<Item>& items, const Show& show) {
  std::string text = "(";
  for (const Item& item : items) {
    if (text.size() > 1) text += ' ';
    text += show(item);
  }
  return text + ')';
}

class Printer {
 public:
  explicit Printer(const Store& store) : store_(store) {}

  std::string script(const std::vector<Term>& hypotheses, Term claim) {
    for (const Term hypothesis : hypotheses) collect(hypothesis);
    collect(claim);
    for (const Term term : order_) print(term);
    std::string text = "(set-logic ALL)\n" + declarations_ + definitions_;
    for (const Term hypothesis : hypotheses) text += fmt::format("(assert {})\n", terms_.at(hypothesis).text);
    return text + fmt::format("(assert (not {}))\n(check-sat)\n", terms_.at(claim).text);
  }

 private:
  struct Printed {
    std::size_t uses = 0;
    std::size_t depth = 0;
    std::string text;
  };

  void collect(Term root) {
    const auto add = [&](Term term) {
      terms_.emplace(term, Printed{});
      order_.push_back(term);
      for_each_part(store_[term], [&](Term part) { ++terms_.at(part).uses; });
    };
    post_order(
        store_, root, [&](Term term) { return terms_.contains(term); }, add);
    ++terms_.at(root).uses;
  }

  std::string sort(Sort root) {
    if (!sorts_.contains(root)) declare(root);
    return symbol_of(store_, root);
  }

  void declare(Sort root) {
    std::vector<Sort> datatypes;
    for (const Sort sort : reachable_sorts(store_, root)) {
      if (!sorts_.insert(sort).second) continue;
      if (store_[sort].kind == SortInfo::Kind::Datatype) {
        datatypes.push_back(sort);
      } else {
        declarations_ += fmt::format("(declare-sort {} 0)\n", symbol_of(store_, sort));
      }
    }
    if (datatypes.empty()) return;
    const auto constructor = [&](const Constructor& made) {
      std::string text = "(" + symbol_of(store_, made.make);
      for (const Function selector : made.selectors) {
        text += fmt::format(" ({} {})", symbol_of(store_, selector), symbol_of(store_, store_[selector].result));
      }
      return text + ')';
    };
    declarations_ += fmt::format("(declare-datatypes {} {})\n",
                                 list(datatypes, [&](Sort s) { return fmt::format("({} 0)", symbol_of(store_, s)); }),
                                 list(datatypes, [&](Sort s) { return list(store_[s].constructors, constructor); }));
  }

  std::string head(Function function) {
    const FunctionInfo& info = store_[function];
    if (functions_.insert(function).second) {
      const std::string parameters = list(info.parameters, [&](Sort parameter) { return sort(parameter); });
      const std::string result = sort(info.result);
      if (info.role == FunctionInfo::Role::Uninterpreted) {
        declarations_ += fmt::format("(declare-fun {} {} {})\n", symbol_of(store_, function), parameters, result);
      }
    }
    if (info.role != FunctionInfo::Role::Tester) return symbol_of(store_, function);
    return fmt::format("(_ is {})", symbol_of(store_, constructor_of(store_, function).make));
  }

  std::string application(std::string_view function, const std::vector<Term>& arguments) const {
    if (arguments.empty()) return std::string(function);
    std::string text = fmt::format("({}", function);
    for (const Term argument : arguments) (text += ' ') += terms_.at(argument).text;
    return text + ')';
  }

  std::string binders(const std::vector<Term>& variables) {
    return list(variables, [&](Term v) { return fmt::format("({} {})", terms_.at(v).text, sort(store_[v].sort)); });
  }

  std::string text_of(const Node& node) {
    if (node.kind == Kind::Integer) return node.digits;
    if (node.kind == Kind::Variable) return symbol_of(store_, node);
    if (node.kind == Kind::Apply) return application(head(node.function), node.arguments);
    if (!is_quantifier(node)) return application(operator_of(node.kind), node.arguments);
    std::string body = terms_.at(node.arguments[0]).text;
    for (const Pattern& pattern : node.patterns) {
      body += " :pattern " + list(pattern, [&](Term term) { return terms_.at(term).text; });
    }
    if (!node.patterns.empty()) body = fmt::format("(! {})", body);
    return fmt::format("({} {} {})", operator_of(node.kind), binders(node.variables), body);
  }

  // A definition takes the term's free variables as parameters, so it serves under every binder of them.
  void print(Term term) {
    const Node& node = store_[term];
    Printed& printed = terms_.at(term);
    printed.text = text_of(node);
    for_each_part(node, [&](Term part) { printed.depth = std::max(printed.depth, terms_.at(part).depth + 1); });
    const bool repeated = printed.uses > 1 && printed.text.size() > kLongestRepeatedText;
    if (node.kind == Kind::Variable || (!repeated && printed.depth <= kDeepestText)) return;
    const std::string name = fmt::format("?t{}", ++definition_count_);
    definitions_ += fmt::format("(define-fun {} {} {} {})\n", name, binders(node.free), sort(node.sort), printed.text);
    printed.text = application(name, node.free);
    printed.depth = 0;
  }

  const Store& store_;
  std::unordered_map<Term, Printed> terms_;
  std::vector<Term> order_;
  std::unordered_set<Sort> sorts_ = {Store::kBool, Store::kInt};
  std::unordered_set<Function> functions_;
  std::string declarations_;
  std::string definitions_;
  std::size_t definition_count_ = 0;
};

}  // namespace

std::string to_smtlib(const Problem& problem, const Query& query, std::string_view comment) {
  std::string text;
  while (!comment.empty()) {
    const std::string_view line = comment.substr(0, comment.find_first_of("\r\n"));
    text += fmt::format("; {}\n", line);
    comment.remove_prefix(std::min(line.size() + 1, comment.size()));
  }
  return text + Printer(problem.store).script(hypotheses_between(problem, kEmptyContext, query.context), query.claim);
}

}  // namespace whyrel::smt
