#include "frontend/syntax/mentions.h"

#include <algorithm>
#include <initializer_list>
#include <ranges>
#include <span>

#include "RlLexer.h"
#include "frontend/syntax/reading.h"

namespace whyrel::syntax {

Mentions mentions_in(const std::string& text) {
  antlr4::ANTLRInputStream input(text);
  whyrel_grammar::RlLexer lexer(&input);
  lexer.removeErrorListeners();
  Tokens tokens = lexer.getAllTokens();
  std::erase_if(tokens, [](const auto& token) { return token->getType() == Rl::OPEN_COMMENT; });

  Mentions found;
  for (std::span rest(tokens); !rest.empty(); rest = rest.subspan(1)) {
    // NAME stands for any word that may be one. The last of them is what is taken.
    const auto take = [rest](std::set<std::string>& names, std::initializer_list<std::size_t> types) {
      const auto fits = [](std::size_t type, const auto& token) {
        return token->getType() == type ||
               (type == Rl::NAME && token->getType() >= Rl::AND_WORD && token->getType() < Rl::NAME);
      };
      if (!std::ranges::equal(types, rest | std::views::take(types.size()), fits)) return false;
      names.insert(rest[types.size() - 1]->getText());
      return true;
    };
    for (const std::size_t keyword : {Rl::INTERFACE, Rl::MODULE, Rl::BIMODULE})
      take(found.declared, {keyword, Rl::NAME});
    take(found.needed, {Rl::MODULE, Rl::NAME, Rl::COLON, Rl::NAME});
    take(found.needed, {Rl::BIMODULE, Rl::NAME, Rl::OPEN_PAREN, Rl::NAME});
    take(found.needed, {Rl::BIMODULE, Rl::NAME, Rl::OPEN_PAREN, Rl::NAME, Rl::BAR, Rl::NAME});
    take(found.needed, {Rl::RELATED, Rl::BY, Rl::NAME});
    if (!take(found.theories, {Rl::IMPORT, Rl::THEORY, Rl::NAME})) take(found.needed, {Rl::IMPORT, Rl::NAME});
  }
  for (const std::string& name : found.declared) found.needed.erase(name);
  return found;
}

}  // namespace whyrel::syntax
