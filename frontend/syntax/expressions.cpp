// From the parser's flat lists of operands and operators to trees.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/syntax/limits.h"
#include "frontend/syntax/reading.h"

namespace whyrel::syntax {
namespace {

// Precedence, loosest first.
enum class Level {
  Binder,
  Implies,
  Iff,
  Disjunction,
  Conjunction,
  Negation,
  Relation,
  Or,
  And,
  Order,
  Equality,
  Modulo,
  Sum,
  Product,
  OfClass,
  Region,
  Unary,
};

Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

struct Infix {
  Level level;
  std::optional<Op> op;  // None for =:=.
  bool negated = false;
};

Infix infix_of(std::size_t token) {
  switch (token) {
      // clang-format off
    case Rl::IMPLIES:                               return {Level::Implies, Op::Implies};
    case Rl::IFF:                                   return {Level::Iff, Op::Iff};
    case Rl::DISJUNCTION: case Rl::DISJUNCTION_WORD: return {Level::Disjunction, Op::Or};
    case Rl::CONJUNCTION: case Rl::CONJUNCTION_WORD: return {Level::Conjunction, Op::And};
    case Rl::IN: case Rl::IIN: case Rl::IN_SIGN:    return {Level::Relation, Op::Member};
    case Rl::NOTIN: case Rl::NOTIN_SIGN:            return {Level::Relation, Op::Member, true};
    case Rl::SUBSET: case Rl::SUBSET_SIGN:          return {Level::Relation, Op::Subset};
    case Rl::DISJOINT:                              return {Level::Relation, Op::Disjoint};
    case Rl::OR: case Rl::OR_WORD:                  return {Level::Or, Op::Or};
    case Rl::AND: case Rl::AND_WORD:                return {Level::And, Op::And};
    case Rl::LESS:                                  return {Level::Order, Op::Less};
    case Rl::LESS_EQUAL:                            return {Level::Order, Op::LessEqual};
    case Rl::GREATER:                               return {Level::Order, Op::Greater};
    case Rl::GREATER_EQUAL:                         return {Level::Order, Op::GreaterEqual};
    case Rl::EQUAL: case Rl::EQUAL_EQUAL:           return {Level::Equality, Op::Equal};
    case Rl::NOT_EQUAL:                             return {Level::Equality, Op::NotEqual};
    case Rl::MOD:                                   return {Level::Modulo, Op::Modulo};
    case Rl::PLUS:                                  return {Level::Sum, Op::Add};
    case Rl::MINUS:                                 return {Level::Sum, Op::Subtract};
    case Rl::TIMES:                                 return {Level::Product, Op::Multiply};
    case Rl::DIVIDE:                                return {Level::Product, Op::Divide};
    case Rl::UNION: case Rl::UNION_SIGN:            return {Level::Region, Op::Union};
    case Rl::INTER: case Rl::INTER_SIGN:            return {Level::Region, Op::Intersection};
    case Rl::DIFF:                                  return {Level::Region, Op::Difference};
    default:                                        return {Level::Relation, std::nullopt};
      // clang-format on
  }
}

[[noreturn]] void reject_depth(Range range) {
  reject("limit", {range.file, range.end, range.end},
         fmt::format("this expression is too deep: the limit is {} operators within one another", limits::kDepth));
}

// An expression with its measures.
struct Built {
  Expr expr;
  Range span;  // With any parentheses around it.
  std::size_t depth = 1;
  std::size_t size = 1;
};

// The measures of a node whose children are being built.
class Parts {
 public:
  Expr add(const Built& child) {
    depth_ = std::max(depth_, child.depth + 1);
    size_ += child.size;
    return child.expr;
  }
  Built finish(Node::Form form, Range range) const {
    if (depth_ > limits::kDepth) reject_depth(range);
    return {std::make_shared<const Node>(Node{std::move(form), range}), range, depth_, size_};
  }

 private:
  std::size_t depth_ = 1;
  std::size_t size_ = 1;
};

Range cover(Range first, Range last) { return {first.file, first.begin, last.end}; }

// The operands and operators of one flat expression, and how far they have been read.
class Cursor {
 public:
  explicit Cursor(antlr4::ParserRuleContext* tree) : items_(tree->children) {}

  Rl::OperandContext* operand() const { return static_cast<Rl::OperandContext*>(items_[at_]); }
  // The next prefix operator of the current operand, or null.
  Rl::PrefixContext* take_prefix() {
    auto* prefix = dynamic_cast<Rl::PrefixContext*>(operand()->children[prefixes_]);
    if (prefix != nullptr) ++prefixes_;
    return prefix;
  }
  // The operator after the current operand.
  std::optional<Infix> infix() const {
    if (at_ + 1 == items_.size()) return std::nullopt;
    const auto* infix = dynamic_cast<Rl::InfixContext*>(items_[at_ + 1]);
    return infix_of(infix != nullptr ? infix->start->getType() : std::size_t{Rl::IN});
  }
  void advance() {
    at_ += 2;
    prefixes_ = 0;
  }

 private:
  const std::vector<antlr4::tree::ParseTree*>& items_;
  std::size_t at_ = 0;
  std::size_t prefixes_ = 0;
};

class Builder {
 public:
  explicit Builder(Reading& reading) : reading_(reading) {}

  Built whole(antlr4::ParserRuleContext* tree) {
    Cursor cursor(tree);
    return climb(cursor, Level::Binder);
  }

  std::vector<Expr> list(Rl::ExpressionsContext* tree, Parts& parts) {
    std::vector<Expr> all;
    if (tree == nullptr) return all;
    for (auto* item : tree->expression()) all.push_back(parts.add(whole(item)));
    return all;
  }

  Built named(Rl::NameContext* name, Rl::ArgumentsContext* arguments) {
    Parts parts;
    if (arguments == nullptr) return parts.finish(reading_.name(name), reading_.range(name));
    Call call{reading_.name(name)};
    for (auto* group : arguments->argumentGroup()) call.groups.push_back(list(group->expressions(), parts));
    return parts.finish(std::move(call), reading_.range(name->start, arguments->stop));
  }

  Built suffixed(Built base, const std::vector<Rl::SuffixContext*>& suffixes) {
    for (Rl::SuffixContext* suffix : suffixes) {
      Parts parts;
      const Expr object = parts.add(base);
      const Range range = cover(base.span, reading_.range(suffix));
      if (suffix->start->getType() == Rl::DOT) {
        base = parts.finish(Select{object, reading_.name(suffix->name())}, range);
      } else if (suffix->start->getType() == Rl::BACKQUOTE) {
        base = parts.finish(Image{object, reading_.name(suffix->name())}, range);
      } else {
        const Expr index = parts.add(whole(suffix->expression()));
        base = parts.finish(Index{object, index}, range);
      }
    }
    return base;
  }

 private:
  // Reads as far as the operators bind at least as tightly as `loosest`. With `up_to_connective`, `&&` and `||` stop
  // it.
  Built climb(Cursor& cursor, Level loosest, bool up_to_connective = false) {
    if (++recursion_ > limits::kDepth + limits::kNesting) reject_depth(reading_.range(cursor.operand()->start));
    Built left = operand(cursor);
    for (auto infix = cursor.infix(); infix && infix->level >= loosest; infix = cursor.infix()) {
      if (up_to_connective && (infix->level == Level::Or || infix->level == Level::And)) break;
      const bool joins_many = infix->op == Op::And || infix->op == Op::Or || infix->level == Level::Order;
      left = joins_many ? run(cursor, left, infix->level) : binary(cursor, left, *infix);
    }
    --recursion_;
    return left;
  }

  Built binary(Cursor& cursor, const Built& left, const Infix& infix) {
    cursor.advance();
    const Built right = climb(cursor, infix.level == Level::Implies ? infix.level : tighter(infix.level));
    const Range range = cover(left.span, right.span);
    Parts parts;
    const Expr first = parts.add(left);
    const Expr second = parts.add(right);
    if (!infix.op) return parts.finish(Agree{{first, second, true}}, range);
    const Built plain = parts.finish(Operation{*infix.op, {first, second}}, range);
    return infix.negated ? unary(Op::Not, plain, range) : plain;
  }

  // All operands that operators of `level` join to `first`, as one node.
  Built run(Cursor& cursor, const Built& first, Level level) {
    Parts parts;
    Chain chain{{}, {parts.add(first)}};
    Built last = first;
    for (auto infix = cursor.infix(); infix && infix->level == level; infix = cursor.infix()) {
      if (level == Level::Order && !chain.ops.empty()) {
        // An operand between two comparisons will stand in both.
        parts.add(last);
        reading_.charge(last.size, last.span);
      }
      chain.ops.push_back(*infix->op);
      cursor.advance();
      last = climb(cursor, tighter(level));
      chain.operands.push_back(parts.add(last));
    }
    const Range range = cover(first.span, last.span);
    if (level == Level::Order && chain.ops.size() > 1) return parts.finish(std::move(chain), range);
    return parts.finish(Operation{chain.ops.front(), std::move(chain.operands)}, range);
  }

  static Built unary(Op op, const Built& operand, Range range) {
    Parts parts;
    const Expr inner = parts.add(operand);
    return parts.finish(Operation{op, {inner}}, range);
  }

  Built operand(Cursor& cursor) {
    Rl::PrefixContext* prefix = cursor.take_prefix();
    if (prefix == nullptr) return suffixed(primary(cursor.operand()->primary()), cursor.operand()->suffix());
    const std::size_t token = prefix->start->getType();
    // The paper prints `not` as this sign, and logicians write it for `~`. It serves both: it takes in a comparison,
    // but no `&&` or `||`.
    const Built inner = climb(cursor, operand_level(token), token == Rl::NOT_SIGN);
    return prefixed(prefix, inner);
  }

  static Level operand_level(std::size_t prefix) {
    if (prefix == Rl::FORALL || prefix == Rl::EXISTS || prefix == Rl::LET) return Level::Binder;
    if (prefix == Rl::TILDE || prefix == Rl::NOT_SIGN || prefix == Rl::BOTH) return Level::Negation;
    if (prefix == Rl::NOT || prefix == Rl::MINUS) return Level::Unary;
    return prefix == Rl::AGREE ? Level::Modulo : Level::OfClass;
  }

  Built prefixed(Rl::PrefixContext* prefix, const Built& inner) {
    const Range range = cover(reading_.range(prefix), inner.span);
    Parts parts;
    const Expr body = parts.add(inner);
    const std::size_t token = prefix->start->getType();
    if (token == Rl::BOTH) return parts.finish(Both{body}, range);
    if (token == Rl::AGREE) return parts.finish(Agree{{body}}, range);
    if (may_be_name(token)) return parts.finish(OfClass{reading_.name(prefix->name()), body}, range);
    if (operand_level(token) != Level::Binder) return unary(token == Rl::MINUS ? Op::Negate : Op::Not, inner, range);
    Node::Form form =
        token == Rl::LET ? let(prefix->let(), body, parts) : quantifier(prefix->quantifier(), body, parts);
    return parts.finish(std::move(form), range);
  }

  Node::Form quantifier(Rl::QuantifierContext* tree, const Expr& body, Parts& parts) {
    const auto half = [&](Rl::BindersContext* binders) {
      std::vector<Binder> all;
      if (binders == nullptr) return all;
      for (auto* binder : binders->binder()) {
        auto* region = binder->expression();
        all.push_back({{reading_.name(binder->name()), build_type(binder->type(), reading_)},
                       region == nullptr ? nullptr : parts.add(whole(region))});
      }
      return all;
    };
    Quantifier result{tree->start->getType() == Rl::FORALL ? Quantity::Forall : Quantity::Exists,
                      {half(tree->left), half(tree->right), tree->bar != nullptr},
                      {},
                      body};
    for (auto* trigger : tree->expressions()) result.triggers.push_back(list(trigger, parts));
    return result;
  }

  Node::Form let(Rl::LetContext* tree, const Expr& body, Parts& parts) {
    Rl::LetValueContext* first = tree->first;
    Rl::LetValueContext* second = tree->second;
    if (tree->left == nullptr && second == nullptr) std::swap(first, second);
    const auto half = [&](Rl::LetNameContext* name, Rl::LetValueContext* value) -> std::optional<Definition> {
      if ((name == nullptr) != (value == nullptr)) {
        reject("syntax", reading_.range(tree), "expected one value for each name, as in `let x | y = e | e' in`");
      }
      if (name == nullptr) return std::nullopt;
      Definition definition{reading_.name(name->name()), std::nullopt, parts.add(whole(value))};
      if (name->type() != nullptr) definition.type = build_type(name->type(), reading_);
      return definition;
    };
    return Let{{half(tree->left, first), half(tree->right, second), tree->bar != nullptr}, body};
  }

  // Each `elif` is a conditional in the last arm of the one before.
  Built conditional(Rl::PrimaryContext* tree) {
    std::vector<Built> items;
    for (auto* item : tree->expression()) items.push_back(whole(item));
    Built rest = items.back();
    for (std::size_t next = items.size() - 1; next > 0; next -= 2) {
      Parts parts;
      Conditional form{parts.add(items[next - 2]), parts.add(items[next - 1]), parts.add(rest)};
      rest = parts.finish(std::move(form), next == 2 ? reading_.range(tree) : cover(items[next - 2].span, rest.span));
    }
    return rest;
  }

  Built primary(Rl::PrimaryContext* tree) {
    if (may_be_name(tree->start->getType())) return named(tree->name(), tree->arguments());
    if (tree->start->getType() == Rl::IF) return conditional(tree);
    const Range range = reading_.range(tree);
    if (tree->start->getType() == Rl::OPEN_PAREN && tree->inner != nullptr) {
      Built inner = whole(tree->inner);
      inner.span = range;
      return inner;
    }
    Parts parts;
    Node::Form form = bracketed_or_literal(tree, parts);
    return parts.finish(std::move(form), range);
  }

  Node::Form bracketed_or_literal(Rl::PrimaryContext* tree, Parts& parts) {
    const Expr inner = tree->inner == nullptr ? nullptr : parts.add(whole(tree->inner));
    switch (const std::size_t token = tree->start->getType()) {
      case Rl::INTEGER: {
        const std::string digits = tree->start->getText();
        return Integer{digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1))};
      }
      case Rl::TRUE_WORD:
        return Literal::True;
      case Rl::FALSE_WORD:
        return Literal::False;
      case Rl::NULL_WORD:
        return Literal::Null;
      case Rl::OPEN_PAREN:
        return Literal::Unit;
      case Rl::EMPTY_SIGN:
      case Rl::OPEN_BRACE:
        return Operation{Op::RegionOf, list(tree->expressions(), parts)};
      case Rl::OPEN_BRACKET:
        return Constant{inner};
      case Rl::OPEN_RIGHT:
        return OnSide{Side::Right, tree->stop->getType() == Rl::CLOSE_RIGHT_FORMULA, inner};
      default:
        return OnSide{Side::Left, token == Rl::OPEN_LEFT_FORMULA, inner};
    }
  }

  Reading& reading_;
  std::size_t recursion_ = 0;
};

}  // namespace

Expr build_expression(antlr4::ParserRuleContext* tree, Reading& reading) {
  return tree == nullptr ? nullptr : Builder(reading).whole(tree).expr;
}

std::vector<Expr> build_expressions(Rl::ExpressionsContext* tree, Reading& reading) {
  Parts parts;
  return Builder(reading).list(tree, parts);
}

Expr build_path(Rl::NameContext* name, Rl::ArgumentsContext* arguments, const std::vector<Rl::SuffixContext*>& suffixes,
                Reading& reading) {
  Builder builder(reading);
  return builder.suffixed(builder.named(name, arguments), suffixes).expr;
}

}  // namespace whyrel::syntax
