import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { repository } from "./folders";
import { type Language, spellings, tokenise } from "./grammars";

/** Each expectation is a token's text and the start of its scope. They must be met in their order. */
async function expectScopes(language: Language, text: string, expected: [string, string][]): Promise<void> {
  const { tokens, open } = await tokenise(language, text);
  assert.equal(open, 0);
  let next = 0;
  for (const [piece, scope] of expected) {
    next = tokens.findIndex((token, index) => index >= next && token.text === piece) + 1;
    const found = tokens[next - 1]?.scope ?? "no token";
    assert.ok(found.startsWith(scope), `${piece} in ${text} has ${found}, not ${scope}`);
  }
}

const languages = [
  { language: "whyrel", lexer: "RlLexer.g4", extension: ".rl", samples: ["If4", "reads/writes", "∀", "/\\", "*<|"] },
  { language: "whyrel-theory", lexer: "TheoryLexer.g4", extension: ".mlw", samples: ["clone", "while", "(*)", "\\/"] },
] as const;

for (const { language, lexer, extension, samples } of languages) {
  const all = [...spellings(lexer).values()].flat();
  const words = all.filter((spelling) => /^[a-z]/i.test(spelling));

  test(`${language}: the lexer's spellings are read`, () => {
    for (const sample of samples) assert.ok(all.includes(sample), sample);
  });

  test(`${language}: every keyword of the lexer is highlighted`, async () => {
    for (const word of words) {
      const { tokens } = await tokenise(language, word);
      assert.equal(tokens.length, 1, word);
      assert.match(tokens[0]?.scope ?? "", /^(keyword|storage|constant\.language|support\.type)/, word);
    }
  });

  test(`${language}: a keyword within a name is not highlighted`, async () => {
    for (const word of words.filter((spelling) => !spelling.includes("/"))) {
      for (const name of [`x${word}`, `x'${word}`, `x_${word}`, `${word}'`, `${word}_`, `${word}9`]) {
        await expectScopes(language, name, [[name, "variable.other"]]);
      }
    }
  });

  test(`${language}: every symbol of the lexer is one token`, async () => {
    for (const symbol of all.filter((spelling) => !words.includes(spelling))) {
      const { tokens, open } = await tokenise(language, symbol);
      assert.deepEqual([tokens.map((token) => token.text), open], [[symbol], 0]);
      assert.match(tokens[0]?.scope ?? "", /^(keyword|punctuation|constant\.language|variable\.language)/, symbol);
    }
  });

  test(`${language}: the benchmarks and the library get a scope for each token, and leave none open`, async () => {
    const files = ["benchmarks", "runtime-theories"]
      .map((folder) => join(repository, folder))
      .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)))
      .filter((file) => file.endsWith(extension));
    assert.notEqual(files.length, 0);
    for (const file of files) {
      const { tokens, open } = await tokenise(language, readFileSync(file, "utf8"));
      assert.equal(open, 0, file);
      assert.deepEqual(tokens.filter(({ scope }) => scope === "" || scope.startsWith("invalid")), [], file);
    }
  });
}

test("comments nest, and span lines", async () => {
  await expectScopes("whyrel", "/* a /* b */\nwhile\n// */ done // /* end\nskip", [
    ["while", "comment.block"],
    ["done", "keyword"],
    ["// /* end", "comment.line"],
    ["skip", "keyword"],
  ]);
  assert.equal((await tokenise("whyrel", "/* /* */")).open, 1);
});

test("a theory's comments nest, and (*) neither opens nor closes one", async () => {
  await expectScopes("whyrel-theory", '(* (* a *) (*)\nlemma\n*) (*) "(*" [@a (*] end', [
    ["lemma", "comment.block"],
    ["(*)", "keyword.operator"],
    ['"(*"', "string"],
    ["[@a (*]", "entity.other.attribute-name"],
    ["end", "keyword"],
  ]);
});

test("the brackets of the sides stand apart from operators", async () => {
  const side = "keyword.other.side";
  await expectScopes("whyrel", "|_ skip _|; ⌊skip⌋; { <|a<b<] /\\ [>a||b|> -> [<a<]<=[>b>] }; (skip|skip)", [
    ...["|_", "_|", "⌊", "⌋", "<|"].map((bracket): [string, string] => [bracket, side]),
    ["<", "keyword.operator"],
    ["<]", side],
    ["[>", side],
    ["||", "keyword.operator"],
    ["|>", side],
    ["[<", side],
    ["<=", "keyword.operator"],
    [">]", side],
    ["|", side],
  ]);
});

test("a keyword that is not reserved may be a name", async () => {
  await expectScopes("whyrel", "var type: int in default := x.class; havoc y; { G`union = G`any }", [
    ["type", "variable.other"],
    ["default", "variable.other"],
    ["class", "variable.other.property"],
    ["havoc", "keyword"],
    ["union", "variable.other.property"],
    ["any", "support"],
  ]);
});

test("the words that the lexer leaves to the parser are highlighted", async () => {
  await expectScopes("whyrel", "IfL True then skip elif old(x) then skip end; IfR False then skip end", [
    ["IfL", "keyword.control"],
    ["True", "constant.language"],
    ["elif", "keyword.control"],
    ["old", "support.function"],
    ["IfR", "keyword.control"],
  ]);
});

test("a declaration marks its name and its types", async () => {
  const text = "module M : I = class K { f: K } meth m(x: K?) : int lemma l : forall y: K. p(y) end";
  await expectScopes("whyrel", text, [
    ["M", "entity.name.namespace"],
    ["I", "entity.name.namespace"],
    ["K", "entity.name.type.class"],
    ["K", "entity.name.type"],
    ["m", "entity.name.function"],
    ["K", "entity.name.type"],
    ["int", "support.type"],
    ["l", "entity.name.function"],
    ["forall", "keyword"],
    ["K", "entity.name.type"],
  ]);
  await expectScopes("whyrel-theory", "module T type t 'a = Leaf let rec function f (x: t 'a) = A.get x 0x1F end", [
    ["T", "entity.name.namespace"],
    ["t", "entity.name.type"],
    ["'a", "entity.name.type.parameter"],
    ["Leaf", "entity.name.type.constructor"],
    ["f", "entity.name.function"],
    ["A", "entity.name.namespace"],
    ["0x1F", "constant.numeric"],
  ]);
});

test("spellings from other languages are marked as wrong", async () => {
  for (const symbol of ["=>", "==>", "<=>", "<==>", "::", "*/"]) {
    await expectScopes("whyrel", `a ${symbol} b`, [[symbol, "invalid"]]);
  }
});
