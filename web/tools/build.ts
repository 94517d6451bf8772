// Writes the site, from the wasm and its glue in `generated`, and from whatever scenes are in `assets`.

import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import type { Entry } from "../site/catalog.js";
import { ROOT, SITE } from "./paths.js";

const ASSETS = join(ROOT, "assets");

function copyAssets(): string[] {
  const isShipped = (path: string) => statSync(join(ASSETS, path)).isFile() && !path.endsWith(".md");
  const files = readdirSync(ASSETS, { recursive: true, encoding: "utf8" }).filter(isShipped).sort();
  for (const path of files) cpSync(join(ASSETS, path), join(SITE, path));
  return files.map((path) => path.replaceAll(sep, "/"));
}

/** A scene's first comment is its summary, and `scripts/gallery` renders its poster. */
function describe(name: string): Entry {
  const comment = /^(\/\/ .*\r?\n)+/.exec(readFileSync(join(ASSETS, "scenes", `${name}.ron`), "utf8"))?.[0] ?? "";
  const title = name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
  const text = comment
    .replace(/^\/\/ |`/gm, "")
    .replace(/\s+/g, " ")
    .trim();
  const rest = text.replace(new RegExp(`^${title.replace(/\W/g, ".")}: `, "i"), "");
  const entry = { name, title, summary: rest.charAt(0).toUpperCase() + rest.slice(1) };
  const poster = join(ROOT, "docs/gallery", `${name}.png`);
  if (!existsSync(poster)) return entry;
  cpSync(poster, join(SITE, "posters", `${name}.png`));
  return { ...entry, poster: `posters/${name}.png` };
}

/** In the order of their README, with any that it leaves out at the end. */
function listScenes(files: string[]): Entry[] {
  const readme = readFileSync(join(ASSETS, "scenes/README.md"), "utf8");
  const place = (name: string) => (readme + `(${name}.ron)`).indexOf(`(${name}.ron)`);
  const names = files.filter((path) => /^scenes\/[^/]+\.ron$/.test(path)).map((path) => basename(path, ".ron"));
  return names.sort((a, b) => place(a) - place(b)).map(describe);
}

/** Ours, and those of the packages that were bundled. */
function writeLicenses(inputs: string[]): void {
  const packages = new Set(inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const section = (title: string, file: string) => `== ${title}\n\n${readFileSync(file, "utf8")}`;
  const own = ["LICENSE-MIT", "LICENSE-APACHE"].map((file) => section("simtex, as you choose", join(ROOT, file)));
  const others = [...packages].map((folder) => section(relative("node_modules", folder), join(folder, "LICENSE")));
  writeFileSync(join(SITE, "licenses.txt"), [...own, ...others].join("\n"));
}

rmSync(SITE, { recursive: true, force: true });
mkdirSync(SITE, { recursive: true });
const wasm = readFileSync("generated/simtex_web_bg.wasm");
writeFileSync(join(SITE, "simtex.wasm"), wasm);
for (const file of ["module/simtex.d.ts", "site/index.html", "site/play.html", "site/style.css", "site/icon.svg"]) {
  cpSync(file, join(SITE, basename(file)));
}

const files = copyAssets();
const common = { bundle: true, format: "esm", target: "es2022", minify: true, outdir: SITE } as const;
const hash = createHash("sha256").update(wasm).digest("hex").slice(0, 12);
await build({
  ...common,
  entryPoints: { simtex: "module/index.ts" },
  define: { WASM_BYTES: String(wasm.length), WASM_HASH: JSON.stringify(hash) },
});
const { metafile } = await build({
  ...common,
  entryPoints: ["site/gallery.ts", "site/playground.ts"],
  define: { CATALOG: JSON.stringify({ scenes: listScenes(files), files }) },
  alias: { simtex: "./simtex.js" },
  external: ["./simtex.js"],
  metafile: true,
});
writeLicenses(Object.keys(metafile.inputs));
console.log(`Wrote out/web. The wasm is ${(gzipSync(wasm).length / 1e6).toFixed(2)} MB gzipped.`);
