// Writes LICENSE.txt for the .vsix: whyrel's licence, then that of each package in the bundle.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const inputs = Object.keys(JSON.parse(readFileSync("out/bundle.json", "utf8")).inputs);
const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
const notices = [...folders].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file === undefined) throw new Error(`${folder} has no licence`);
  return `--- ${folder.replace(/^.*node_modules\//, "")} ---\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("LICENSE.txt", [readFileSync("../../LICENSE", "utf8"), ...notices].join("\n"));
