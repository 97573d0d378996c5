#include "driver/lsp/queries.h"

#include <algorithm>
#include <string>

#include "driver/lsp/uri.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver::lsp {
namespace {

using navigation::Symbol;
using navigation::SymbolKind;

struct Numbers {
  int symbol;
  int completion;
};

// The protocol's SymbolKind and CompletionItemKind.
Numbers numbers_of(SymbolKind kind) {
  switch (kind) {
    case SymbolKind::Interface:
      return {11, 8};
    case SymbolKind::Module:
    case SymbolKind::Bimodule:
    case SymbolKind::Theory:
      return {2, 9};
    case SymbolKind::Class:
    case SymbolKind::Type:
      return {5, 7};
    case SymbolKind::Field:
      return {8, 5};
    case SymbolKind::Method:
      return {6, 2};
    case SymbolKind::Predicate:
    case SymbolKind::Function:
      return {12, 3};
    case SymbolKind::Lemma:
    case SymbolKind::Invariant:
      return {7, 10};
    case SymbolKind::Constructor:
      return {9, 4};
    case SymbolKind::Keyword:
      return {15, 14};
    case SymbolKind::Global:
    case SymbolKind::Variable:
      break;
  }
  return {13, 6};
}

navigation::Place place_in(const Query& query) {
  return {query.file, query.places.position(query.file, query.params.at("position"))};
}

Json locations(const Query& query, const std::vector<Range>& ranges) {
  Json list = Json::array();
  for (const Range range : ranges) list.push_back(query.places.location(range));
  return list;
}

std::optional<Json> hover(const Query& query) {
  const std::optional<navigation::Hover> found = query.index.hover(place_in(query));
  if (!found) return Json();
  const Json& formats = part_of(query.capabilities, "/textDocument/hover/contentFormat");
  const bool is_plain = !formats.empty() && std::ranges::find(formats, Json("markdown")) == formats.end();
  return Json{{"contents", {{"kind", is_plain ? "plaintext" : "markdown"}, {"value", found->markdown}}},
              {"range", query.places.range(found->range)}};
}

std::optional<Json> definition(const Query& query) { return locations(query, query.index.definition(place_in(query))); }

std::optional<Json> references(const Query& query) {
  const bool with_declaration = part_of(query.params, "/context/includeDeclaration") != false;
  return locations(query, query.index.references(place_in(query), with_declaration));
}

std::optional<Json> completion(const Query& query) {
  Json items = Json::array();
  for (const navigation::Completion& item : query.index.completions(place_in(query)))
    items.push_back({{"label", item.label}, {"kind", numbers_of(item.kind).completion}, {"detail", item.detail}});
  return items;
}

Json symbol_tree(const Query& query, const std::vector<Symbol>& symbols) {
  Json list = Json::array();
  for (const Symbol& symbol : symbols) {
    list.push_back({{"name", symbol.name},
                    {"detail", symbol.detail},
                    {"kind", numbers_of(symbol.kind).symbol},
                    {"range", query.places.range(symbol.whole)},
                    {"selectionRange", query.places.range(symbol.name_range)},
                    {"children", symbol_tree(query, symbol.children)}});
  }
  return list;
}

void list_symbols(const Query& query, const std::vector<Symbol>& symbols, const std::string& container, Json& list) {
  for (const Symbol& symbol : symbols) {
    list.push_back({{"name", symbol.name},
                    {"kind", numbers_of(symbol.kind).symbol},
                    {"location", query.places.location(symbol.whole)},
                    {"containerName", container}});
    list_symbols(query, symbol.children, symbol.name, list);
  }
}

std::optional<Json> outline(const Query& query) {
  const std::vector<Symbol> symbols = query.index.outline(query.file);
  if (part_of(query.capabilities, "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true)
    return symbol_tree(query, symbols);
  Json list = Json::array();
  list_symbols(query, symbols, "", list);
  return list;
}

std::string where_errors_are(const Query& query) {
  const Json& lists = part_of(query.program.findings(), "/diagnostics");
  if (lists.empty() || lists.contains(query.places.uri(query.file))) return "see the errors";
  const std::string& uri = lists.begin().key();
  return "see the errors in " + frontend::to_utf8(percent_decoded(uri.substr(uri.rfind('/') + 1)));
}

// Empty for a member that needs no status.
std::string status_of(const Symbol& unit, const Symbol& member, const Query& query) {
  const Program& program = query.program;
  const Json& members = part_of(program.findings(), "/members");
  if (members.contains(member.owner)) {
    const auto status = members.at(member.owner).get<std::string>();
    const bool is_decided = status.starts_with("verified") || status.starts_with("not verified");
    if (!is_decided && program.is_finished()) return "not verified: stopped";
    return status + (program.language().all_exists ? ", with --all-exists" : "");
  }
  if (member.kind != SymbolKind::Method || unit.kind == SymbolKind::Interface) return "";
  if (!members.is_null()) return "nothing to verify";
  return program.is_finished() ? "not verified: " + where_errors_are(query) : "verifying";
}

std::optional<Json> lenses(const Query& query) {
  Json list = Json::array();
  const auto add = [&](const Json& range, const Json& title) {
    list.push_back({{"range", range}, {"command", {{"title", title}, {"command", ""}}}});
  };
  for (const Symbol& unit : query.index.outline(query.file)) {
    for (const Symbol& member : unit.children) {
      const std::string status = status_of(unit, member, query);
      if (!status.empty()) add(query.places.range(member.name_range), status);
    }
  }
  for (const Json& remark : part_of(query.program.findings(), "/remarks")) {
    if (part_of(remark, "/at/uri") == query.places.uri(query.file))
      add(remark.at("at").at("range"), remark.at("title"));
  }
  return list;
}

bool is_wanted(const std::string& kind, const Json& only) {
  return only.empty() || std::ranges::any_of(only, [&](const Json& wanted) {
           return (kind + ".").starts_with(wanted.get<std::string>() + ".");
         });
}

// An action is offered anywhere on the lines that it concerns.
std::optional<Json> code_actions(const Query& query) {
  const Json& range = query.params.at("range");
  const Position first = query.places.position(query.file, range.at("start"));
  const Position last = query.places.position(query.file, range.at("end"));
  const Range lines{query.file, {first.line, 1}, {last.line + 1, 1}};
  if (!query.program.is_finished() && query.places.sources().text(lines).find("auto") != std::string_view::npos)
    return std::nullopt;
  Json list = Json::array();
  for (const Json& offer : part_of(query.program.findings(), "/actions")) {
    const Json& action = offer.at("action");
    if (part_of(offer, "/at/uri") != query.places.uri(query.file) ||
        part_of(offer, "/at/range/end/line") < first.line - 1 || part_of(offer, "/at/range/start/line") > last.line - 1)
      continue;
    const auto repeats = [&](const Json& earlier) { return earlier.at("edit") == action.at("edit"); };
    if (is_wanted(action.at("kind"), part_of(query.params, "/context/only")) && std::ranges::none_of(list, repeats))
      list.push_back(action);
  }
  return list;
}

}  // namespace

const std::map<std::string_view, QueryHandler>& query_handlers() {
  static const std::map<std::string_view, QueryHandler> handlers{{"textDocument/hover", hover},
                                                                 {"textDocument/definition", definition},
                                                                 {"textDocument/references", references},
                                                                 {"textDocument/documentSymbol", outline},
                                                                 {"textDocument/completion", completion},
                                                                 {"textDocument/codeLens", lenses},
                                                                 {"textDocument/codeAction", code_actions}};
  return handlers;
}

Json query_capabilities() {
  return {{"hoverProvider", true},
          {"definitionProvider", true},
          {"referencesProvider", true},
          {"documentSymbolProvider", true},
          {"completionProvider", {{"triggerCharacters", Json::array({".", "`"})}}},
          {"codeLensProvider", {{"resolveProvider", false}}},
          {"codeActionProvider", {{"codeActionKinds", Json::array({"quickfix", "refactor.rewrite"})}}}};
}

}  // namespace whyrel::driver::lsp
