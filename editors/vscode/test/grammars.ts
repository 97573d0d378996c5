// Runs the TextMate grammars as VS Code does, and reads the ANTLR lexers that they must agree with.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

import { extensionFolder, repository } from "./folders";

export type Language = "whyrel" | "whyrel-theory";

export interface Token {
  readonly text: string;
  /** The innermost scope without the language's suffix, or "" if no rule matched. */
  readonly scope: string;
}

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: (scope) => {
    const file = join(extensionFolder, "syntaxes", `${scope.replace("source.", "")}.tmLanguage.json`);
    return Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file));
  },
});

/** The tokens other than white space, and how many scopes are still open after them. */
export async function tokenise(language: Language, text: string): Promise<{ tokens: Token[]; open: number }> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  const tokens: Token[] = [];
  let stack = INITIAL;
  for (const line of text.split("\n")) {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const scope = (scopes.slice(1).at(-1) ?? "").replace(`.${language}`, "");
      const piece = line.slice(startIndex, endIndex).trim();
      if (piece !== "") tokens.push({ text: piece, scope });
    }
  }
  return { tokens, open: stack.depth - 1 };
}

/** The spellings of each rule of a lexer that is only a choice of literals, and yields a token. */
export function spellings(lexer: string): Map<string, string[]> {
  const source = readFileSync(join(repository, "grammar", lexer), "utf8");
  const literal = /'((?:[^'\\]|\\.)+)'/g;
  const rule = new RegExp(String.raw`^([A-Z]\w*)\s*:((?:\s*${literal.source}\s*\|?)+);`, "gm");
  return new Map(
    [...source.matchAll(rule)].map(([, name = "", choices = ""]) => [
      name,
      [...choices.matchAll(literal)].map(([, text = ""]) => JSON.parse(`"${text}"`) as string),
    ]),
  );
}
