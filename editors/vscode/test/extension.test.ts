// Runs the packed extension against the real server, in a stand-in for VS Code.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { repository, temporaryFolder, unpack } from "./folders";
import { Document, Host } from "./host";

const bundle = join(unpack(), "dist/extension.js");
process.env.WHYREL ??= join(repository, "build/whyrel");
process.env.XDG_CACHE_HOME = temporaryFolder();

/** The bound only ends a test that would hang. */
async function until(what: string, condition: () => boolean): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    assert.ok(tries < 3000, `gave up waiting for ${what}`);
    await setTimeout(20);
  }
}

test("a missing program gets one message, and only once a program is open", async () => {
  const settings = { path: join(temporaryFolder(), "missing") };
  const idle = new Host(bundle, settings, [new Document("notes.txt", "plaintext")]);
  const busy = new Host(bundle, settings, [new Document("a.rl", "whyrel"), new Document("b.rl", "whyrel")]);
  await Promise.all([idle.extension.deactivate(), busy.extension.deactivate()]);
  assert.deepEqual(idle.errors, []);
  assert.deepEqual(busy.errors, [`"whyrel.path" names ${settings.path}, which is not a program.`]);
});

test("a .mlw file becomes a theory unless another language has it", () => {
  const documents = [new Document("a.mlw", "plaintext"), new Document("b.mlw", "why3"), new Document("c", "plaintext")];
  new Host(bundle, {}, documents);
  assert.deepEqual(documents.map(({ languageId }) => languageId), ["whyrel-theory", "why3", "plaintext"]);
});

test("the server gets the flags, reports a goal, restarts and stops", async () => {
  const folder = temporaryFolder();
  const [path, file] = [join(folder, "logged"), join(folder, "choice.rl")];
  writeFileSync(path, '#!/bin/sh\n"$WHYREL" "$@"\necho "$* $?" >>"$0.log"\n', { mode: 0o755 });
  // Without the flag, this is a type error.
  writeFileSync(file, "module M = end bimodule B (M | M) = meth m() : int = HavocR result { false } end");
  const host = new Host(bundle, { path, flags: ["--all-exists"] }, [new Document(file, "whyrel")]);
  const reported = (): boolean => host.diagnostics?.some((message) => message.startsWith("cannot show")) ?? false;
  try {
    await until("the goal", reported);
    await host.commands.get("whyrel.restart")?.();
    host.diagnostics = undefined;
    await until("the goal after the restart", reported);
  } finally {
    await host.extension.deactivate();
  }
  const exits = (): string[] => (existsSync(`${path}.log`) ? readFileSync(`${path}.log`, "utf8").trim().split("\n") : []);
  await until("both servers to exit", () => exits().length === 2);
  assert.deepEqual([exits(), host.errors], [["lsp 0", "lsp 0"], []]);
});
