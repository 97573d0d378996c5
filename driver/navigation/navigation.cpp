#include "driver/navigation/navigation.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "driver/navigation/catalogue.h"
#include "driver/navigation/completion.h"
#include "smt/workers/stack.h"

namespace whyrel::driver::navigation {
namespace {

// The fence is longer than any run of backquotes in the code.
std::string fenced(std::string_view code) {
  std::string fence = "```";
  while (code.find(fence) != std::string_view::npos) fence += '`';
  return fmt::format("{0}whyrel\n{1}\n{0}", fence, code);
}

std::string describe(const Catalogue& catalogue, const Entity& entity) {
  const Text& text = catalogue.texts.at(entity.place.file);
  std::string out = fenced(entity.shown.known() ? text.excerpt(entity.shown) : entity.detail);
  const std::string comment = entity.shown.known() ? text.comment_above(entity.shown.begin) : "";
  if (!entity.role.empty()) out += fmt::format("\n\n*{}*", entity.role);
  if (!comment.empty()) out += "\n\n" + comment;
  return out;
}

std::optional<Hover> built_in_hover(const Text& text, Position position) {
  const std::size_t start = text.word_start(text.offset(position));
  const std::string_view word = text.word_at(start);
  const auto found = std::ranges::find(built_ins(), word, &BuiltIn::name);
  if (found == built_ins().end()) return std::nullopt;
  if (text.is_theory() && (found->kind != SymbolKind::Type || word == "rgn")) return std::nullopt;
  return Hover{text.range(start, start + word.size()), fmt::format("{}\n\n{}", fenced(found->detail), found->meaning)};
}

// What the modules have for an interface's method or a bimethod. Otherwise the method itself.
std::vector<EntityId> counterparts(const Catalogue& catalogue, EntityId id) {
  const Entity& own = catalogue.entities[id];
  std::vector<EntityId> all;
  for (const EntityId other : catalogue.entities.ids()) {
    const Entity& entity = catalogue.entities[other];
    if (entity.kind != SymbolKind::Method || other == id || catalogue.root(other) != catalogue.root(id)) continue;
    if (catalogue.entities[entity.parent.value()].kind == SymbolKind::Module &&
        catalogue.entities[own.parent.value()].kind != SymbolKind::Module)
      all.push_back(other);
  }
  return all.empty() ? std::vector{id} : all;
}

}  // namespace

struct Index::Contents : Catalogue {};

Index Index::build(frontend::Sources& sources, const std::vector<FileId>& files, const frontend::Options& options,
                   frontend::Diagnostics& diagnostics) {
  Index index;
  smt::on_big_stack([&] {
    const frontend::Survey survey = frontend::survey(sources, files, options, diagnostics);
    index.contents_ = std::make_shared<const Contents>(Contents{Cataloguer(survey, sources, files).finish()});
  });
  return index;
}

std::optional<Hover> Index::hover(Place place) const {
  const Text* text = contents_ ? contents_->text(place.file) : nullptr;
  if (text == nullptr) return std::nullopt;
  const std::vector<Occurrence> found = contents_->at(place);
  if (found.empty()) return built_in_hover(*text, place.position);
  Hover hover{found.front().range};
  std::set<EntityId> shown;
  for (const Occurrence& occurrence : found) {
    for (const std::optional<EntityId> id :
         {std::optional(occurrence.entity), contents_->entities[occurrence.entity].origin}) {
      if (!id || !shown.insert(*id).second) continue;
      hover.markdown += (hover.markdown.empty() ? "" : "\n\n---\n\n") + describe(*contents_, contents_->entities[*id]);
    }
  }
  return hover;
}

std::vector<Range> Index::definition(Place place) const {
  if (!contents_) return {};
  std::set<Range> places;
  for (const auto& [range, id, declares] : contents_->at(place)) {
    const Entity& entity = contents_->entities[id];
    const bool is_method = entity.kind == SymbolKind::Method;
    if (entity.origin && (declares || !is_method)) {
      places.insert(contents_->entities[*entity.origin].place);
      continue;
    }
    for (const EntityId each : is_method&& declares ? counterparts(*contents_, id) : std::vector{id})
      places.insert(contents_->entities[each].place);
  }
  return {places.begin(), places.end()};
}

std::vector<Range> Index::references(Place place, bool with_declaration) const {
  if (!contents_) return {};
  std::set<EntityId> roots;
  for (const Occurrence& occurrence : contents_->at(place)) roots.insert(contents_->root(occurrence.entity));
  std::set<Range> places;
  for (const auto& [range, id, declares] : contents_->occurrences) {
    if ((with_declaration || !declares) && roots.contains(contents_->root(id))) places.insert(range);
  }
  return {places.begin(), places.end()};
}

std::vector<Symbol> Index::outline(FileId file) const {
  return contents_ && contents_->outlines.contains(file) ? contents_->outlines.at(file) : std::vector<Symbol>{};
}

std::vector<Completion> Index::completions(Place place) const {
  return contents_ ? complete(*contents_, place) : std::vector<Completion>{};
}

}  // namespace whyrel::driver::navigation
