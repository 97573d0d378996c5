#include "infer/text/printer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"
#include "infer/align/sides.h"

namespace whyrel::infer {
namespace {

constexpr std::size_t kWidestLine = 96;

void append(Lines& lines, const Lines& more, std::string_view indent = "") {
  for (const std::string& line : more) lines.push_back(std::string(indent) + line);
}

// The lines as one, if that is short and none of them needs a line of its own.
Lines compacted(const Lines& lines, std::size_t room) {
  std::string whole;
  for (const std::string& line : lines) {
    const std::string_view bare = std::string_view(line).substr(line.find_first_not_of(' '));
    if (bare.starts_with("invariant {")) return lines;
    whole += (whole.empty() ? "" : " ") + std::string(bare);
  }
  return whole.size() <= room ? Lines{whole} : lines;
}

class CodePrinter {
 public:
  CodePrinter(const typed::Program& program, const frontend::Sources* sources) : program_(program), sources_(sources) {}

  std::string simple(const typed::Command& command) const {
    return std::visit(Overloaded{
                          [&](const typed::Assign& form) { return assignment(form.target, form.value, command.range); },
                          [&](const typed::FieldAssign& form) {
                            return assignment(field(program_, form.object, form.field), form.value, command.range);
                          },
                          [&](const typed::IndexAssign& form) {
                            return assignment(element(program_, form.object, form.index), form.value, command.range);
                          },
                          [&](const typed::New& form) {
                            return fmt::format("{} := new {}{}", code(form.target),
                                               program_.layout.classes[form.id].name,
                                               form.length ? "[" + code(form.length) + "]" : "");
                          },
                          [&](const typed::Call& form) { return code(form.call); },
                          [&](const typed::Havoc& form) { return "havoc " + code(form.target); },
                          [&](const typed::Assert& form) { return "assert { " + formula(form.formula) + " }"; },
                          [&](const typed::Assume& form) { return "assume { " + formula(form.formula) + " }"; },
                          [](const auto&) { return std::string(); },
                      },
                      command.form);
  }

  Lines lines(const typed::Biblock& block) const {
    Lines out;
    bool awaits_command = true;
    for (auto command = block.begin(); command != block.end();) {
      if (!awaits_command) out.back() += ';';
      BySide<Lines> locals;
      for (; command != block.end() && as<typed::Bideclare>(*command) != nullptr; ++command) {
        for (const Side side : kSides) {
          if (const Symbol& symbol = as<typed::Bideclare>(*command)->symbols[side])
            locals[side].push_back(local(symbol));
        }
      }
      awaits_command = !locals.left.empty() || !locals.right.empty();
      if (awaits_command) {
        const std::string left = fmt::format("{}", fmt::join(locals.left, ", "));
        const std::string right = fmt::format("{}", fmt::join(locals.right, ", "));
        out.push_back(left == right ? "Var " + left + " in"
                                    : fmt::format("Var {}{}| {}{}in", left, left.empty() ? "" : " ", right,
                                                  right.empty() ? "" : " "));
      } else {
        append(out, std::visit([&](const auto& form) { return lines(form); }, command++->form));
      }
    }
    if (awaits_command) out.emplace_back("skip");
    return out;
  }

 private:
  std::string code(const Expr& expr) const { return typed::to_source(program_, expr, typed::Place::Code); }
  std::string formula(const Expr& expr) const { return typed::to_source(program_, expr, typed::Place::Formula); }

  // The sum that `+=` stands for has the range of its whole command.
  std::string assignment(const Expr& target, const Expr& value, Range range) const {
    const auto* update = value->range == range ? as<typed::Operation>(value) : nullptr;
    if (update == nullptr || (update->op != Op::Add && update->op != Op::Subtract))
      return code(target) + " := " + code(value);
    return fmt::format("{} {}= {}", code(target), update->op == Op::Add ? '+' : '-', code(update->operands[1]));
  }

  // An alias has lost its name in the typed program, and is read from the text after the variable.
  std::string type_of(const Symbol& symbol) const {
    if (!symbol->extern_default || sources_ == nullptr) return typed::to_text(program_, symbol->type);
    const Range rest{symbol->range.file, symbol->range.end, {UINT32_MAX, 1}};
    std::string_view text = sources_->text(rest);
    text.remove_prefix(text.find(':') + 1);
    text.remove_prefix(text.find_first_not_of(" \t\n"));
    const auto ends_name = [](unsigned char c) { return std::isalnum(c) == 0 && c != '_' && c != '\''; };
    return {text.begin(), std::ranges::find_if(text, ends_name)};
  }

  std::string local(const Symbol& symbol) const {
    return fmt::format("{}{}: {}", symbol->ghost ? "ghost " : "", symbol->name, type_of(symbol));
  }

  template <typename Loop>
  Lines loop(std::string header, const Loop& form) const {
    Lines out{std::move(header) + " do"};
    append(out, clause_lines(program_, "invariant", formulas_of(form.invariants)), "  ");
    if (form.variant) out.push_back("  variant { " + formula(form.variant->formula) + " }");
    append(out, lines(form.body), "  ");
    out.emplace_back("done");
    return out;
  }

  template <typename Branch>
  Lines branch(std::string header, const Branch& form) const {
    Lines out{std::move(header) + " then"};
    append(out, lines(form.then), "  ");
    if (!form.otherwise.empty()) {
      out.emplace_back("else");
      append(out, lines(form.otherwise), "  ");
    }
    out.emplace_back("end");
    return out;
  }

  Lines lines(const typed::Block& block) const {
    constexpr std::size_t kWidestBranch = 72;
    Lines out;
    bool awaits_command = true;
    for (const typed::Command& command : block) {
      if (!awaits_command) out.back() += ';';
      awaits_command = as<typed::Declare>(command) != nullptr;
      if (awaits_command) {
        out.push_back("var " + local(as<typed::Declare>(command)->symbol) + " in");
      } else if (const auto* form = as<typed::If>(command)) {
        append(out, compacted(branch("if " + code(form->guard), *form), kWidestBranch));
      } else if (const auto* repeated = as<typed::While>(command)) {
        append(out, loop("while " + code(repeated->guard), *repeated));
      } else {
        out.push_back(simple(command));
      }
    }
    if (awaits_command) out.emplace_back("skip");
    return out;
  }

  static Lines bracketed(std::string_view open, const Lines& inner, std::string_view close) {
    Lines out;
    append(out, inner, std::string(open.size(), ' '));
    out.front().replace(0, open.size(), open);
    out.back() += close;
    return out;
  }

  // In `|_ _|` a lone call would be an aligned one.
  Lines lines(const typed::Split& form) const {
    const Lines left = compacted(lines(form.blocks.left), kWidestLine - 16);
    const Lines right = compacted(lines(form.blocks.right), kWidestLine - 16);
    const bool is_lone_call = form.blocks.left.size() == 1 && !calls_in(form.blocks.left.front()).empty();
    if (left == right && !is_lone_call) return bracketed("|_ ", left, " _|");
    if (left.size() + right.size() == 2 && left.front().size() + right.front().size() < kWidestLine - 16)
      return {fmt::format("({} | {})", left.front(), right.front())};
    Lines out = bracketed("( ", left, "");
    append(out, bracketed("| ", right, " )"));
    return out;
  }

  Lines lines(const typed::Sync& form) const { return {"|_ " + simple(form.commands.left) + " _|"}; }

  std::string header(std::string_view word, const BySide<Expr>& guards) const {
    if (guards.left && guards.right) return fmt::format("{} {} | {}", word, code(guards.left), code(guards.right));
    return fmt::format("{}{} {}", word, guards.left ? 'L' : 'R', code(guards.left ? guards.left : guards.right));
  }

  Lines lines(const typed::Biif& form) const { return branch(header("If", form.guards), form); }

  Lines lines(const typed::Biif4& form) const {
    Lines out{header("If4", form.guards)};
    for (const auto& [word, arm] : {std::pair{"thenThen", &form.then_then},
                                    {"thenElse", &form.then_else},
                                    {"elseThen", &form.else_then},
                                    {"elseElse", &form.else_else}}) {
      out.emplace_back(word);
      append(out, lines(*arm), "  ");
    }
    out.emplace_back("end");
    return out;
  }

  Lines lines(const typed::Biwhile& form) const {
    const auto guard = [&](Side side) { return form.alignment[side] ? formula(form.alignment[side]) : "false"; };
    const bool is_staggered = form.alignment.left || form.alignment.right;
    return loop(header("While", form.guards) +
                    (is_staggered ? fmt::format(" . {} | {}", guard(Side::Left), guard(Side::Right)) : ""),
                form);
  }

  Lines lines(const typed::Connect& form) const {
    return {fmt::format("Connect {} with {}", code(form.references.left), code(form.references.right))};
  }
  Lines lines(const typed::HavocRight& form) const {
    return {fmt::format("HavocR {} {{ {} }}", code(form.target), formula(form.formula))};
  }
  Lines lines(const typed::Biassert& form) const { return {"Assert { " + formula(form.formula) + " }"}; }
  Lines lines(const typed::Biassume& form) const { return {"Assume { " + formula(form.formula) + " }"}; }
  Lines lines(const typed::Bideclare& form) const { return lines(typed::Biblock{{form}}); }

  const typed::Program& program_;
  const frontend::Sources* sources_;
};

}  // namespace

std::string simple_command_text(const typed::Program& program, const typed::Command& command) {
  return CodePrinter(program, nullptr).simple(command);
}

std::string header_text(const typed::Program& program, typed::Bimethod bimethod) {
  Lines clauses =
      clause_lines(program, "requires", conjuncts_of(all_of(formulas_of(std::exchange(bimethod.preconditions, {})))));
  append(clauses, clause_lines(program, "ensures", formulas_of(std::exchange(bimethod.postconditions, {}))));
  std::string text = typed::to_text(program, bimethod).substr(2);
  text.erase(text.find(" ("), 1);
  for (const std::string& line : clauses) text += "  " + line + "\n";
  return text;
}

std::string biprogram_text(const typed::Program& program, const frontend::Sources* sources,
                           const typed::Biblock& body) {
  return fmt::format("{}", fmt::join(CodePrinter(program, sources).lines(body), "\n"));
}

}  // namespace whyrel::infer
