#include "test/soundness/outline.h"

#include <fmt/core.h>

#include <functional>
#include <utility>

namespace whyrel::test::soundness {
namespace {

using Kind = Part::Kind;

bool can_be_dropped(const Part& part) { return part.kind == Kind::Optional || part.is_claim(); }

std::string line_of(const Part& part) {
  if (!part.is_claim()) return part.text;
  std::string formula;
  for (const Part& disjunct : part.parts) {
    if (!formula.empty()) formula += " \\/ ";
    formula += part.parts.size() == 1 ? disjunct.text : "(" + disjunct.text + ")";
  }
  if (formula.empty()) return "";
  if (part.is_lemma()) return fmt::format("{} : {}", part.text, formula);
  const bool is_command = part.text == "assert" || part.text == "Assert";
  return fmt::format("{} {{ {} }}{}", part.text, formula, is_command ? ";" : "");
}

// Calls `emit` with each line and its owner. Tells whether there was any.
template <typename Node, typename Emit>
bool lay_out(Node& part, Node* owner, std::size_t depth, const Emit& emit) {
  if (can_be_dropped(part)) owner = &part;
  const std::string line = line_of(part);
  bool any = !line.empty();
  if (any) emit(std::string(depth, ' ') + line, owner);
  if (part.is_claim()) return any;
  for (Node& inner : part.parts) {
    const bool is_keyword =
        inner.kind == Kind::Fixed && !inner.text.empty() && !inner.text.ends_with('}');  // Such as `else`.
    const bool indents = !line.empty() && !is_keyword;
    any = lay_out(inner, owner, depth + (indents ? 2 : 0), emit) || any;
  }
  if (!any && part.kind == Kind::Block) emit(std::string(depth, ' ') + "skip;", owner);
  return any || part.kind == Kind::Block;
}

// Calls `found` while `part` is changed in place, for each such change. Large cuts come first.
void try_cuts(Part& part, const std::function<void()>& found) {
  for (Part& inner : part.parts) {
    if (!can_be_dropped(inner)) continue;
    const Part original = std::exchange(inner, Part{.dropped = true});
    found();
    for (const Part& body : original.parts) {
      if (body.kind != Kind::Block || part.kind != Kind::Block) continue;
      inner = body;
      found();
    }
    inner = original;
  }
  for (Part& inner : part.parts) try_cuts(inner, found);
}

}  // namespace

Part fixed(std::string text, std::vector<Part> parts) { return {Kind::Fixed, std::move(text), std::move(parts)}; }
Part optional(std::string text, std::vector<Part> parts) { return {Kind::Optional, std::move(text), std::move(parts)}; }
Part block(std::vector<Part> commands) { return {Kind::Block, "", std::move(commands)}; }
Part claim(std::string keyword, std::string formula, Kind kind) {
  return {kind, std::move(keyword), {optional(std::move(formula))}};
}

std::string text_of(const Part& program) {
  std::string text;
  lay_out<const Part>(program, nullptr, 0, [&](const std::string& line, const Part*) { text += line + "\n"; });
  return text;
}

std::vector<Part*> parts_by_line(Part& program) {
  std::vector<Part*> owners{nullptr};
  lay_out<Part>(program, nullptr, 0, [&](const std::string&, Part* owner) { owners.push_back(owner); });
  return owners;
}

void freeze(Part& part) {
  if (part.is_claim() || part.text.starts_with("assume")) return;
  if (part.kind == Kind::Optional) part.kind = Kind::Fixed;
  for (Part& inner : part.parts) freeze(inner);
}

void prune(Part& program) {
  std::erase_if(program.parts, [](const Part& part) { return part.dropped; });
  for (Part& part : program.parts) prune(part);
}

std::vector<Part> smaller_than(const Part& program) {
  std::vector<Part> all;
  Part working = program;
  try_cuts(working, [&] { prune(all.emplace_back(working)); });
  return all;
}

}  // namespace whyrel::test::soundness
