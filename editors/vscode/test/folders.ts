import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** The tests run from out/test. */
export const extensionFolder = resolve(__dirname, "../..");
export const repository = resolve(extensionFolder, "../..");

/** A folder that lasts as long as the process. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "whyrel tést-"));
  process.once("exit", () => {
    rmSync(folder, { recursive: true });
  });
  return folder;
}

/** The extension as VS Code would install it from whyrel.vsix, far from any node_modules. */
export function unpack(): string {
  const folder = temporaryFolder();
  execFileSync("unzip", ["-q", join(extensionFolder, "whyrel.vsix"), "-d", folder]);
  return join(folder, "extension");
}
