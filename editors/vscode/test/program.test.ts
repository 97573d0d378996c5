import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";

import { findProgram, type Places } from "../src/program";
import { temporaryFolder } from "./folders";

const root = temporaryFolder();
for (const folder of ["bin", "text", "folder/whyrel"]) mkdirSync(join(root, folder), { recursive: true });
const program = join(root, "bin/whyrel");
writeFileSync(program, "", { mode: 0o755 });
writeFileSync(join(root, "text/whyrel"), "", { mode: 0o644 });

const nowhere: Places = { searchPath: "", home: join(root, "folder"), workspace: undefined };

function problem(setting: string, places: Places): string {
  const found = findProgram(setting, places);
  assert.ok("problem" in found, setting);
  return found.problem;
}

test("a name is looked for on the PATH, past what cannot be run", () => {
  const searchPath = ["missing", "text", "folder", "bin"].map((folder) => join(root, folder)).join(":");
  for (const setting of ["whyrel", "", " "]) assert.deepEqual(findProgram(setting, { ...nowhere, searchPath }), { program });
});

test("a relative entry of the PATH is skipped", () => {
  assert.match(problem("whyrel", { ...nowhere, searchPath: relative(".", join(root, "bin")) }), /on the PATH/);
});

test("a path may be absolute, or start at the home folder or the workspace", () => {
  assert.deepEqual(findProgram(program, nowhere), { program });
  assert.deepEqual(findProgram("~/bin/whyrel", { ...nowhere, home: root }), { program });
  assert.deepEqual(findProgram("bin/whyrel", { ...nowhere, workspace: root }), { program });
});

test("a missing program gets a message that names it and the setting", () => {
  assert.match(problem("whyrel", nowhere), /Cannot find "whyrel" on the PATH.*"whyrel\.path"/);
  assert.match(problem("bin/whyrel", nowhere), /"whyrel\.path".*no folder is open/);
  assert.match(problem("text/whyrel", { ...nowhere, workspace: root }), /"whyrel\.path".*text\/whyrel, which is not a program/);
});
