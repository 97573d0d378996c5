#include "frontend/adequacy/annotations.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "frontend/adequacy/adequacy.h"
#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend {
namespace {

// A part of a program as a list of words. Annotations are words that the other list may have more of.
class Spelling {
 public:
  explicit Spelling(const typed::Program& program) : program_(program) {}

  // Whether this has the words of `that` in order, and besides them only annotations.
  bool extends(const Spelling& that) const {
    auto next = that.words_.begin();
    for (const Word& word : words_) {
      if (next != that.words_.end() && *next == word) {
        ++next;
      } else if (!word.is_annotation) {
        return false;
      }
    }
    return next == that.words_.end();
  }

  void add(const std::string& text) { words_.push_back({text, false}); }
  void add(std::size_t number) { add(std::to_string(number)); }
  void add(const Type& type) { add(to_text(program_, type)); }
  template <typename Tag>
  void add(Id<Tag> id) {
    add(std::size_t{id.index});
  }
  template <typename T>
  void add(const std::optional<T>& part) {
    part ? add(*part) : add("none");
  }
  template <typename T>
  void add(const BySide<T>& parts) {
    add_all(parts.left, parts.right);
  }
  template <typename T>
  void add(const std::vector<T>& parts) {
    for (const T& part : parts) add(part);
    add("end");
  }
  template <typename... Forms>
  void add(const std::variant<Forms...>& form) {
    add(form.index());
    std::visit([&](const auto& each) { add_form(each); }, form);
  }
  template <typename T>
  requires requires(T part) { part.form; }
  void add(const T& part) { add(part.form); }
  template <typename... Parts>
  void add_all(const Parts&... parts) {
    (add(parts), ...);
  }

  void add(const typed::Expr& expr) {
    add(expr ? text_of(expr) : "none");
    if (!expr) return;
    typed::for_each_within(expr, [&](const typed::Expr& part) {
      if (const auto* call = std::get_if<typed::MethodCall>(&part->form)) add(call->aligned ? "aligned" : "unary");
    });
  }
  void add(const typed::Symbol& symbol) {
    symbol ? add_all(symbol->name, symbol->type, symbol->extern_default,
                     fmt::format("{}{}", symbol->nullable, symbol->ghost))
           : add("none");
  }
  void add(const typed::Clause& clause) { add(clause.formula); }
  void add(const typed::Binding& binding) { add(binding.symbol); }
  void add(const typed::Rule& rule) { add(rule.formula); }
  void add(const typed::Lemma& lemma) { add_all(lemma.axiom ? "axiom" : "lemma", lemma.name, lemma.formula); }
  void add(const typed::Import& import) { add_all(import.unit, import.related_by); }
  void add(const typed::Effects& effects) { add_all(effects.reads, effects.writes); }
  void add(const typed::Signature& signature) { add_all(signature.parameters, signature.result); }

  void annotate(const char* kind, const std::vector<typed::Clause>& clauses) {
    for (const typed::Clause& clause : clauses) words_.push_back({kind + text_of(clause.formula), true});
  }
  void annotate(const std::optional<typed::Clause>& variant) {
    if (variant) annotate("variant ", {*variant});
  }

 private:
  struct Word {
    std::string text;
    bool is_annotation;
    bool operator==(const Word&) const = default;
  };

  std::string text_of(const typed::Expr& expr) const { return to_source(program_, expr, typed::Place::Formula); }

  template <typename Form>
  void add_form(const Form& form) {
    if constexpr (requires { form.global; }) add(form.global);
    if constexpr (requires { form.region; }) add(form.region);
    if constexpr (requires { form.target; }) add(form.target);
    if constexpr (requires { form.object; }) add(form.object);
    if constexpr (requires { form.field; }) add(form.field);
    if constexpr (requires { form.index; }) add(form.index);
    if constexpr (requires { form.value; }) add(form.value);
    if constexpr (requires { form.length; }) add_all(form.id, form.length);
    if constexpr (requires { form.call; }) add(form.call);
    if constexpr (requires { form.symbol; }) add(form.symbol);
    if constexpr (requires { form.symbols; }) add(form.symbols);
    if constexpr (requires { form.formula; }) add(form.formula);
    if constexpr (requires { form.references; }) add(form.references);
    if constexpr (requires { form.blocks; }) add(form.blocks);
    if constexpr (requires { form.commands; }) add(form.commands);
    if constexpr (requires { form.guard; }) add(form.guard);
    if constexpr (requires { form.guards; }) add(form.guards);
    if constexpr (requires { form.alignment; }) add(form.alignment);
    if constexpr (requires { form.then; }) add_all(form.then, form.otherwise);
    if constexpr (requires { form.then_then; }) add_all(form.then_then, form.then_else, form.else_then, form.else_else);
    if constexpr (requires { form.invariants; }) {
      annotate("invariant ", form.invariants);
      annotate(form.variant);
      add_all(form.effects, form.body);
    }
  }

  const typed::Program& program_;
  std::vector<Word> words_;
};

// All but the bimethods. `original` says which methods may get a precondition.
Spelling spell_declarations(const typed::Program& program, const typed::Program& original) {
  Spelling out(program);
  for (const Class& each : program.layout.classes) out.add_all(each.name, each.fields);
  for (const Field& each : program.layout.fields) out.add_all(each.name, each.type);
  for (const Global& each : program.layout.globals) out.add_all(each.name, each.type);
  for (const auto& [id, name] : program.function_names) out.add_all(id, name, program.logic.functions[id].name);
  out.add_all(std::size_t{program.logic.facts.size()}, program.theories.assumptions.size());
  for (const typed::Unit& unit : program.units)
    out.add_all(unit.name, unit.interface, unit.sides, unit.imports, unit.boundary, unit.lemmas);
  for (const typed::Predicate& each : program.predicates)
    out.add_all(each.name, each.unit, static_cast<std::size_t>(each.role), each.parameters, each.body, each.rules);
  for (const typed::MethodId id : program.methods.ids()) {
    const typed::Method& method = program.methods[id];
    out.add_all(method.name, method.unit, method.signature, method.effects, method.body);
    const bool is_open = id.index < original.methods.size() && may_get_precondition(original, id);
    is_open ? out.annotate("requires ", method.preconditions) : out.add(method.preconditions);
    // What a method with no body ensures is an assumption.
    method.body ? out.annotate("ensures ", method.postconditions) : out.add(method.postconditions);
    out.add(method.variant);
  }
  return out;
}

Spelling spell(const typed::Program& program, const typed::Bimethod& bimethod, bool with_body) {
  Spelling out(program);
  out.add_all(bimethod.signatures, bimethod.preconditions, bimethod.effects, bimethod.variant);
  bimethod.body || bimethod.is_auto() ? out.annotate("ensures ", bimethod.postconditions)
                                      : out.add(bimethod.postconditions);
  if (with_body) out.add(bimethod.body);
  return out;
}

// Adequacy passes over assumptions. So each becomes an assignment to `alloc`, which no program can hold, of a made-up
// function of its variables. Two get the same function if they are the same formula of those.
class Assumptions {
 public:
  void expose(typed::Block& block) {
    for (typed::Command& command : block) {
      if (const auto* assume = std::get_if<typed::Assume>(&command.form)) {
        typed::Apply marker;
        std::vector<typed::Symbol> bound;
        const std::string shape = shape_of(assume->formula, bound, marker.arguments);
        marker.function =
            functions_.try_emplace(shape, FunctionId{static_cast<std::uint32_t>(functions_.size())}).first->second;
        command.form =
            typed::Assign{typed::make(typed::Alloc{}, Type::region()), typed::make(std::move(marker), Type::region())};
      }
      std::visit([&](auto& form) { expose_within(form); }, command.form);
    }
  }

  void expose(typed::Biblock& block) {
    for (typed::Bicommand& command : block) std::visit([&](auto& form) { expose_within(form); }, command.form);
  }

 private:
  template <typename Form>
  void expose_within(Form& form) {
    if constexpr (requires { form.body; }) expose(form.body);
    if constexpr (requires { form.then; }) {
      for (auto* arm : {&form.then, &form.otherwise}) expose(*arm);
    }
    if constexpr (requires { form.then_then; }) {
      for (auto* arm : {&form.then_then, &form.then_else, &form.else_then, &form.else_else}) expose(*arm);
    }
    if constexpr (requires { form.blocks; }) {
      for (const Side side : kSides) expose(form.blocks[side]);
    }
  }

  static std::string shape_of(const typed::Expr& expr, std::vector<typed::Symbol>& bound,
                              std::vector<typed::Expr>& free) {
    std::string shape =
        fmt::format("({} {} {}", expr->form.index(), static_cast<int>(expr->type.kind), expr->type.index);
    const auto note = [&](auto number) { shape += fmt::format(" {}", static_cast<long>(number)); };
    std::visit(
        [&](const auto& form) {
          if constexpr (requires { form.bindings; }) {
            for (const typed::Binding& binding : form.bindings) {
              bound.push_back(binding.symbol);
              shape += fmt::format(" {} {} {} {}", static_cast<int>(binding.symbol->type.kind),
                                   binding.symbol->type.index, binding.symbol->nullable, binding.value != nullptr);
            }
          }
          if constexpr (requires { form.symbol; }) {
            const auto found = std::ranges::find(bound, form.symbol);
            found != bound.end() ? note(found - bound.begin()) : free.push_back(expr);
          }
          if constexpr (requires { form.quantity; }) note(form.quantity);
          if constexpr (requires { form.op; }) note(form.op);
          if constexpr (requires { form.digits; }) shape += " " + form.digits;
          if constexpr (std::is_same_v<decltype(form), const typed::Boolean&>) note(form.value);
          if constexpr (requires { form.global; }) note(form.global.index);
          if constexpr (requires { form.id; }) note(form.id.index);
          if constexpr (requires { form.function; }) note(form.function.index);
          if constexpr (requires { form.predicate; }) note(form.predicate.index);
          if constexpr (requires { form.field; })
            note(std::optional<FieldId>(form.field).value_or(FieldId{UINT32_MAX}).index);
          if constexpr (requires { form.classes; }) {
            for (const ClassId id : form.classes) note(id.index);
          }
        },
        expr->form);
    const auto* whole = std::get_if<typed::Operation>(&expr->form);
    // How a conjunction or a disjunction is grouped makes no difference.
    const typed::ExprVisitor add = [&](const typed::Expr& child) {
      const auto* part = std::get_if<typed::Operation>(&child->form);
      const bool is_group =
          whole != nullptr && part != nullptr && part->op == whole->op && (part->op == Op::And || part->op == Op::Or);
      if (is_group) return typed::for_each_child(child, add);
      shape += shape_of(child, bound, free);
    };
    typed::for_each_child(expr, add);
    return shape + ")";
  }

  std::map<std::string, FunctionId> functions_;
};

// `program` keeps only the bodies of the bimethods in `inferred`.
bool assumes_more(typed::Program program, const std::vector<typed::BimethodId>& inferred) {
  bool assumes = false;
  bool is_relational = false;
  for (const typed::BimethodId id : inferred) {
    const typed::Biblock& body = *program.bimethods[id].body;
    typed::for_each_bicommand(
        body, [&](const typed::Bicommand& it) { is_relational |= std::holds_alternative<typed::Biassume>(it.form); });
    for (const Side side : kSides) {
      typed::for_each_command(typed::commands_in(body)[side], [&](const typed::Command& it) {
        assumes |= std::holds_alternative<typed::Assume>(it.form);
      });
    }
  }
  if (!assumes || is_relational) return is_relational;
  Assumptions assumptions;
  for (const typed::MethodId id : program.methods.ids()) {
    if (program.methods[id].body) assumptions.expose(*program.methods[id].body);
  }
  for (const typed::BimethodId id : program.bimethods.ids()) {
    std::optional<typed::Biblock>& body = program.bimethods[id].body;
    std::ranges::count(inferred, id) != 0 ? assumptions.expose(*body) : body.reset();
  }
  Diagnostics diagnostics;
  check_adequacy(program, diagnostics);
  return diagnostics.has_errors();
}

bool is_bare_helper(const typed::Program& program, typed::MethodId id) {
  const typed::Method& method = program.methods[id];
  const auto relates = [&](const typed::Bimethod& it) { return it.methods.left == id || it.methods.right == id; };
  return method.body && !method.implements && method.preconditions.empty() && method.postconditions.empty() &&
         std::ranges::none_of(program.bimethods, relates);
}

// Other than itself.
std::vector<typed::MethodId> callers_of(const typed::Program& program, typed::MethodId callee) {
  std::vector<typed::MethodId> callers = program.methods.ids();
  std::erase_if(callers, [&](typed::MethodId id) {
    bool calls = false;
    if (id != callee && program.methods[id].body)
      typed::for_each_call(*program.methods[id].body,
                           [&](const typed::MethodCall& it) { calls = calls || it.method == callee; });
    return !calls;
  });
  return callers;
}

}  // namespace

bool may_get_precondition(const typed::Program& program, typed::MethodId id) {
  if (!is_bare_helper(program, id)) return false;
  // Its callers must lead back to one whose precondition is fixed, or a cycle of helpers could all require `false`.
  std::set<typed::MethodId> seen{id};
  for (std::vector pending{id}; !pending.empty();) {
    const typed::MethodId callee = pending.back();
    pending.pop_back();
    const std::vector<typed::MethodId> callers = callers_of(program, callee);
    if (callee != id && (callers.empty() || !is_bare_helper(program, callee))) return true;
    std::ranges::copy_if(callers, std::back_inserter(pending),
                         [&](typed::MethodId it) { return seen.insert(it).second; });
  }
  return false;
}

std::optional<std::string> excess_over(const typed::Program& original, const typed::Program& annotated) {
  if (!spell_declarations(annotated, original).extends(spell_declarations(original, original)))
    return "it changes a method or a declaration";
  std::size_t kept = 0;
  std::vector<typed::BimethodId> inferred;
  for (const typed::BimethodId id : annotated.bimethods.ids()) {
    const typed::Bimethod& bimethod = annotated.bimethods[id];
    const auto before = std::ranges::find_if(original.bimethods, [&](const typed::Bimethod& it) {
      return it.unit == bimethod.unit && it.name == bimethod.name;
    });
    const bool is_new = before == original.bimethods.end();
    const bool is_inferred = is_new || (before->is_auto() && !bimethod.is_auto());
    const auto has_code = [&](Side side) {
      return bimethod.methods[side] && annotated.methods[*bimethod.methods[side]].body;
    };
    if (is_inferred && !(bimethod.body && std::ranges::all_of(kSides, has_code)))
      return fmt::format("it takes the bimethod `{}` on trust", bimethod.name);
    if (is_inferred) inferred.push_back(id);
    if (is_new) continue;
    ++kept;
    if (!spell(annotated, bimethod, !is_inferred).extends(spell(original, *before, !is_inferred)))
      return fmt::format("it changes the bimethod `{}`", bimethod.name);
  }
  if (kept != original.bimethods.size()) return "it drops a bimethod";
  if (assumes_more(annotated, inferred)) return "it adds an assumption";
  return std::nullopt;
}

}  // namespace whyrel::frontend
