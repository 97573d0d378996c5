// Checks whyrel.vsix, which `npm test` has just packed.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, normalize } from "node:path";
import { test } from "node:test";

import { extensionFolder, repository, unpack } from "./folders";

interface Manifest {
  version: string;
  main: string;
  contributes: { languages: { configuration: string; extensions?: string[] }[]; grammars: { path: string }[] };
}

const root = unpack();
const read = (file: string): string => readFileSync(join(root, file), "utf8");
const { version, main, contributes } = JSON.parse(read("package.json")) as Manifest;

test("the package holds what its manifest names, a README, a licence and nothing else", () => {
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) => statSync(join(root, file)).isFile());
  const named = [main, ...contributes.languages.map((entry) => entry.configuration), ...contributes.grammars.map((entry) => entry.path)];
  assert.deepEqual(files.sort(), ["LICENSE.txt", "README.md", "package.json", ...named.map((file) => normalize(file))].sort());
});

test("the bundle needs only VS Code and Node", () => {
  const required = [...read(main).matchAll(/\brequire\("([^"]+)"\)/g)].map(([, name = ""]) => name);
  assert.deepEqual(new Set(required.filter((name) => !isBuiltin(name))), new Set(["vscode"]));
});

test("the licence covers the bundled packages", () => {
  assert.ok(read("LICENSE.txt").startsWith(readFileSync(join(repository, "LICENSE"), "utf8")));
  assert.match(read("LICENSE.txt"), /--- vscode-languageclient ---\s+Copyright/);
});

test("the version is whyrel's", () => {
  assert.equal(version, /project\(whyrel VERSION (\S+)/.exec(readFileSync(join(repository, "CMakeLists.txt"), "utf8"))?.[1]);
});

test("the manifest claims .rl, and leaves .mlw to Why3", () => {
  assert.deepEqual(contributes.languages.flatMap((entry) => entry.extensions ?? []), [".rl"]);
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync(join(extensionFolder, "package-lock.json"), "utf8"), /"resolved"/);
});
