import { zipSync } from "fflate";
import { make } from "./dom.js";

/** Saves a zip in which `simtex view scenes/NAME.ron` runs. The paths are from the scene's folder. */
export function download(name: string, files: ReadonlyMap<string, Uint8Array>): void {
  const place = (path: string) => (path.startsWith("../") ? path.slice(3) : `scenes/${path}`);
  const zip = zipSync(Object.fromEntries([...files].map(([path, bytes]) => [`${name}/${place(path)}`, bytes])));
  const href = URL.createObjectURL(new Blob([zip.slice()], { type: "application/zip" }));
  make("a", { href, download: `${name}.zip` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
