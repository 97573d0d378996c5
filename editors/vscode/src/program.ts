// Finds the program that the setting `whyrel.path` names.
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";

export interface Places {
  /** The value of `PATH`. */
  readonly searchPath: string;
  readonly home: string;
  /** Where a relative path starts, if a folder is open. */
  readonly workspace: string | undefined;
}

export type Lookup = { readonly program: string } | { readonly problem: string };

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findProgram(setting: string, places: Places): Lookup {
  const name = setting.trim() || "whyrel";
  if (!name.includes("/")) {
    // A relative entry of the PATH would run a file of whichever folder is open.
    const folders = places.searchPath.split(delimiter).filter((folder) => isAbsolute(folder));
    const program = folders.map((folder) => join(folder, name)).find(isProgram);
    if (program !== undefined) return { program };
    return { problem: `Cannot find "${name}" on the PATH. Install whyrel, or set "whyrel.path" to the program.` };
  }
  const path = name.startsWith("~/") ? join(places.home, name.slice(2)) : name;
  if (!isAbsolute(path) && places.workspace === undefined) {
    return { problem: `"whyrel.path" is the relative path ${path}, but no folder is open.` };
  }
  const program = resolve(places.workspace ?? "/", path);
  return isProgram(program) ? { program } : { problem: `"whyrel.path" names ${program}, which is not a program.` };
}
