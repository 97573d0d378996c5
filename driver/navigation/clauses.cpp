#include "driver/navigation/clauses.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/navigation/text.h"
#include "frontend/syntax/parser.h"
#include "infer/text/edits.h"

namespace whyrel::driver::navigation {
namespace {

std::vector<syntax::Unit> units_in(const frontend::Sources& sources, FileId file) {
  frontend::Diagnostics ignored;
  return syntax::parse_units(sources, {file}, ignored).value_or(std::vector<syntax::Unit>{});
}

std::optional<syntax::Method> find_method(const frontend::Sources& sources, const Declared& member) {
  for (syntax::Unit& unit : units_in(sources, member.file)) {
    for (syntax::Method& method : unit.methods) {
      if (unit.name.text == member.unit && method.name.text == member.name) return std::move(method);
    }
  }
  return std::nullopt;
}

Fix after_clauses(const frontend::Sources& sources, std::string title, Range owner, const Opening& opening,
                  const std::string& clause) {
  Fix fix{std::move(title)};
  for (infer::Edit& edit : infer::clause_edits(sources, owner, {opening.last}, {clause}, false))
    fix.edits.emplace_back(edit.range, std::move(edit.text));
  return fix;
}

std::string title_for(const Declared& member, const std::string& code) {
  return fmt::format("Add {} to `{}.{}`", in_quotes(code), member.unit, member.name);
}

// The offset of the bar or the brace that ends one side's effects.
std::size_t end_of_half(const Text& text, const syntax::EffectClause& clause, Side side) {
  const std::size_t closing = text.offset(clause.range.end) - 1;
  if (!clause.effects.barred || side == Side::Right) return closing;
  const std::vector<syntax::Effect>& left = clause.effects.left;
  return text.code().find('|', text.offset(left.empty() ? clause.range.begin : left.back().location->range.end));
}

}  // namespace

std::string in_quotes(const std::string& code) {
  return code.find('`') == std::string::npos ? "`" + code + "`" : "\"" + code + "\"";
}

std::optional<Fix> add_clause(const frontend::Sources& sources, const Declared& member, const std::string& clause) {
  const std::optional<syntax::Method> method = find_method(sources, member);
  if (!method) return std::nullopt;
  return after_clauses(sources, title_for(member, clause), method->name.range, method->spec.opening, clause);
}

std::optional<Fix> add_effects(const frontend::Sources& sources, const Declared& member, const std::string& effects,
                               std::optional<Side> side) {
  const std::optional<syntax::Method> method = find_method(sources, member);
  if (!method) return std::nullopt;
  const std::string title = title_for(member, effects) + (side ? fmt::format(" on the {}", name_of(*side)) : "");
  const Text text(sources[member.file], member.file, false);
  for (const syntax::EffectClause& clause : method->spec.effects) {
    // A clause with no bar is about both sides, where a parameter may have two names.
    const bool fits =
        !side || clause.effects.barred || !method->parameters.barred ||
        std::ranges::equal(method->parameters.left, method->parameters.right,
                           [](const auto& one, const auto& other) { return one.name.text == other.name.text; });
    if (!fits || !text.code(clause.range).starts_with("effects")) continue;
    const std::size_t end = end_of_half(text, clause, side.value_or(Side::Left));
    const std::string_view last = text.token_before(end);
    const std::size_t at = text.offset(last) + last.size();
    const bool is_first = last == "{" || last == "|" || last == ";";
    return Fix{
        title,
        {{text.range(at, at), (is_first ? " " : "; ") + effects + (at == end && last != ";" && is_first ? " " : "")}}};
  }
  const std::string halves = !side ? effects : *side == Side::Left ? effects + " |" : "| " + effects;
  return after_clauses(sources, title, method->name.range, method->spec.opening, "effects { " + halves + " }");
}

std::optional<Fix> add_import(const frontend::Sources& sources, Range place, const std::string& unit) {
  for (const syntax::Unit& each : units_in(sources, place.file)) {
    if (place.begin < each.range.begin || each.range.end < place.end || each.declarations.empty()) continue;
    const Text text(sources[place.file], place.file, false);
    // It follows the last import, or else the header, and is laid out as the declaration after that is.
    const auto next = std::ranges::find_if(each.declarations, [&](Range declaration) {
      return each.imports.empty() || declaration.begin > each.imports.back().range.begin;
    });
    const Position model = next == each.declarations.end() ? each.imports.back().range.begin : next->begin;
    const std::string_view last = text.token_before(text.offset(each.declarations.front().begin));
    const Position after =
        each.imports.empty() ? text.position(text.offset(last) + last.size()) : each.imports.back().range.end;
    const std::string_view indent = text.code({place.file, {model.line, 1}, model});
    const std::string_view line = sources.line(place.file, model.line);
    const bool starts_line = indent.find_first_not_of(" \t") == std::string_view::npos;
    const std::string gap = starts_line ? "\n" + std::string(line.substr(0, line.find_first_not_of(" \t"))) : " ";
    return Fix{fmt::format("Add `import {}`", unit),
               {{{place.file, after, after}, fmt::format("{}import {}", gap, unit)}}};
  }
  return std::nullopt;
}

Fix add_loop_clause(const frontend::Sources& sources, Range loop, const Opening& opening, const std::string& clause) {
  return after_clauses(sources, fmt::format("Add {} to the loop in line {}", in_quotes(clause), loop.begin.line), loop,
                       opening, clause);
}

}  // namespace whyrel::driver::navigation
