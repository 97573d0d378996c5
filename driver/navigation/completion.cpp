#include "driver/navigation/completion.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <set>

namespace whyrel::driver::navigation {
namespace {

constexpr auto kProgramWords = std::to_array<std::string_view>(
    {"Agree", "Both",     "Connect",   "HavocR",  "If4",      "IfL",       "IfR",         "WhileL",    "WhileR",
     "array", "assert",   "assume",    "auto",    "axiom",    "bimodule",  "bipredicate", "boundary",  "by",
     "class", "const",    "coupling",  "default", "diff",     "do",        "done",        "effects",   "elif",
     "else",  "elseElse", "elseThen",  "end",     "ensures",  "exists",    "extern",      "false",     "forall",
     "ghost", "havoc",    "if",        "import",  "in",       "inductive", "inter",       "interface", "invariant",
     "lemma", "let",      "meth",      "mod",     "modscope", "module",    "new",         "not",       "notin",
     "null",  "of",       "predicate", "private", "public",   "rd",        "reads",       "related",   "requires",
     "rw",    "skip",     "subset",    "then",    "thenElse", "thenThen",  "theory",      "true",      "type",
     "union", "var",      "variant",   "while",   "with",     "wr",        "writes"});

constexpr auto kTheoryWords = std::to_array<std::string_view>(
    {"absurd", "any",     "as",        "assert",  "axiom",     "by",        "clone", "constant", "else",
     "end",    "ensures", "exists",    "export",  "false",     "forall",    "fun",   "function", "ghost",
     "goal",   "if",      "import",    "in",      "inductive", "invariant", "lemma", "let",      "match",
     "module", "not",     "predicate", "rec",     "requires",  "scope",     "so",    "then",     "true",
     "type",   "use",     "val",       "variant", "with"});

class Completer {
 public:
  Completer(const Catalogue& catalogue, const Text& text, Place place)
      : catalogue_(catalogue),
        text_(text),
        file_(place.file),
        start_(text.word_start(text.offset(place.position))),
        position_(text.position(start_)),
        previous_(text.token_before(start_)) {}

  std::vector<Completion> run() && {
    if (text_.is_theory()) {
      in_theory();
    } else if (!selection() && !unit_name()) {
      anywhere();
    }
    return std::move(found_);
  }

 private:
  void offer(std::string_view label, std::string_view detail, SymbolKind kind) {
    if (!label.empty() && is_name_character(label.front()) && seen_.emplace(label).second)
      found_.push_back({std::string(label), std::string(detail), kind});
  }

  template <typename Filter>
  void offer_all(std::initializer_list<SymbolKind> kinds, const Filter& fits) {
    for (const Entity& entity : catalogue_.entities) {
      if (std::ranges::count(kinds, entity.kind) != 0 && fits(entity)) offer(entity.name, entity.detail, entity.kind);
    }
  }
  void offer_all(std::initializer_list<SymbolKind> kinds) {
    offer_all(kinds, [](const Entity& entity) { return entity.unit.has_value(); });
  }

  void offer_variables() {
    std::vector<Reach> within;
    for (const Reach& reach : catalogue_.reaches) {
      if (reach.range.file == file_ && reach.range.begin <= position_ && position_ <= reach.range.end)
        within.push_back(reach);
    }
    std::ranges::sort(within, std::greater{}, &Reach::range);
    for (const Reach& reach : within) {
      const Entity& variable = catalogue_.entities[reach.variable];
      offer(variable.name, variable.detail, variable.kind);
    }
  }

  // The class of the receiver of the dot or backquote at `sign`, which is empty if it is unknown. Nothing if the dot
  // ends a list of binders.
  std::optional<std::string> receiver(std::size_t sign) const {
    const Position position = text_.position(sign);
    std::set<std::string> classes;
    for (const auto& [gap, name] : catalogue_.receivers) {
      if (gap.file == file_ && gap.begin <= position && position < gap.end) classes.insert(name);
    }
    if (!classes.empty()) return classes.size() == 1 ? *classes.begin() : "";
    // The parser took it for the end of a header, or gave up on the text around it.
    if (text_.code()[sign] == '`') return "";
    const std::string_view word = text_.token_before(sign);
    const std::string_view earlier = text_.token_before(text_.offset(word));
    if (sign + 1 != start_ || earlier == ":" || word == "?" || word == "array" || word == "]") return std::nullopt;
    for (const Occurrence& occurrence : catalogue_.at({file_, text_.position(text_.offset(word))})) {
      const std::string& detail = catalogue_.entities[occurrence.entity].detail;
      std::string type = detail.substr(detail.rfind(':') + 1);
      std::erase_if(type, [](char c) { return c == ' ' || c == '?'; });
      if (type == "rgn") return std::nullopt;
      const auto is_it = [&](const Entity& it) { return it.kind == SymbolKind::Class && it.name == type; };
      if (std::ranges::any_of(catalogue_.entities, is_it)) return type;
    }
    return "";
  }

  bool selection() {
    if (previous_ != "." && previous_ != "`") return false;
    const std::optional<std::string> owner = receiver(text_.offset(previous_));
    if (!owner) return false;
    offer_all({SymbolKind::Field}, [&](const Entity& field) {
      return field.unit && (owner->empty() || catalogue_.entities[field.parent.value()].name == *owner);
    });
    if (previous_ == "`") offer("any", "every field", SymbolKind::Keyword);
    return true;
  }

  // The last that starts before the place. Null if there is none.
  const UnitExtent* unit() const {
    const UnitExtent* found = nullptr;
    for (const UnitExtent& each : catalogue_.units) {
      if (each.range.file == file_ && each.range.begin <= position_) found = &each;
    }
    return found;
  }

  bool unit_name() {
    const std::string_view earlier = text_.token_before(text_.offset(previous_));
    const std::size_t line = text_.offset(Position{position_.line, 1});
    const std::string_view first = text_.word_at(text_.skip_blanks(line));
    const bool is_in_header = text_.code().substr(line, start_ - line).find('=') == std::string_view::npos;
    if (previous_ == "import") {
      const UnitExtent* own = unit();
      offer_all({SymbolKind::Interface, SymbolKind::Module, SymbolKind::Bimodule}, [&](const Entity& it) {
        return own == nullptr || it.shown.begin != own->range.begin || it.shown.file != file_;
      });
      offer("theory", "", SymbolKind::Keyword);
    } else if (earlier == "import" && previous_ == "theory") {
      offer_all({SymbolKind::Theory},
                [&](const Entity& it) { return !it.parent && !catalogue_.library.contains(it.place.file); });
    } else if (earlier == "related" && previous_ == "by") {
      offer_all({SymbolKind::Bimodule});
    } else if (is_in_header && first == "module" && previous_ == ":") {
      offer_all({SymbolKind::Interface});
    } else if (is_in_header && first == "bimodule" && (previous_ == "(" || previous_ == "|")) {
      offer_all({SymbolKind::Module});
    } else {
      return false;
    }
    return true;
  }

  void anywhere() {
    if (previous_ == "new") return offer_all({SymbolKind::Class});
    offer_variables();
    offer_all({SymbolKind::Global});
    if (const UnitExtent* own = unit()) {
      for (const typed::UnitId visible : own->visible) {
        offer_all({SymbolKind::Method, SymbolKind::Predicate, SymbolKind::Invariant},
                  [&](const Entity& member) { return member.unit == visible; });
      }
    }
    offer_all({SymbolKind::Function, SymbolKind::Class, SymbolKind::Type});
    for (const BuiltIn& each : built_ins()) offer(each.name, each.detail, each.kind);
    for (const std::string_view word : kProgramWords) offer(word, "", SymbolKind::Keyword);
  }

  // A theory sees what precedes in its file. Of other files, those that are loaded are offered.
  void in_theory() {
    const auto is_known = [&](const Entity& it) {
      return !it.unit && (it.place.file != file_ || it.place.end < position_);
    };
    offer_variables();
    offer_all({SymbolKind::Function, SymbolKind::Predicate, SymbolKind::Constructor, SymbolKind::Field,
               SymbolKind::Type, SymbolKind::Theory},
              is_known);
    for (const std::string_view word : kTheoryWords) offer(word, "", SymbolKind::Keyword);
  }

  const Catalogue& catalogue_;
  const Text& text_;
  FileId file_;
  std::size_t start_;  // Of the name that is being typed.
  Position position_;
  std::string_view previous_;
  std::set<std::string, std::less<>> seen_;
  std::vector<Completion> found_;
};

}  // namespace

std::vector<Completion> complete(const Catalogue& catalogue, Place place) {
  const Text* text = catalogue.text(place.file);
  if (text == nullptr || text->is_in_comment(text->offset(place.position))) return {};
  return Completer(catalogue, *text, place).run();
}

}  // namespace whyrel::driver::navigation
