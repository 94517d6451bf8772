// Turns simtex's messages into records that an editor can place.

import type * as api from "./simtex.js";

/** The scene comes first. */
export type Files = ReadonlyMap<string, Uint8Array>;

export class SimtexError extends Error implements api.SimtexError {
  override readonly name = "SimtexError";

  constructor(
    readonly problems: api.Problem[],
    readonly fatal = false,
  ) {
    super(problems.map(({ message }) => message).join("\n"));
  }

  static problemsOf(thrown: unknown): api.Problem[] {
    if (thrown instanceof SimtexError) return thrown.problems;
    // WebAssembly cannot catch a panic, and naga has a few that a shader can cause.
    if (thrown instanceof WebAssembly.RuntimeError) {
      return [{ message: "simtex crashed, most likely in its WGSL compiler; try writing the last change another way" }];
    }
    return [{ message: thrown instanceof Error ? thrown.message : String(thrown) }];
  }
}

/** Textures that share a broken shader each report it, and only the first is kept. */
export function locate(messages: string[], files: Files): api.Problem[] {
  const problems = new Map<string, api.Problem>();
  for (const raw of messages) {
    const message = inAuthorsTerms(raw, files);
    const cause = message.includes("\n") ? message.replace(/^.*?: texture ".*?": /, "") : message;
    if (!problems.has(cause)) problems.set(cause, { message, ...placeOf(message, files) });
  }
  return [...problems.values()];
}

/** A message starts at the scene's line. One about a shader goes on to that, or has an excerpt with its place on top. */
function placeOf(message: string, files: Files): { file: string; line: number } | undefined {
  const names = [...files.keys()].map((path) => path.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const place = `(${names.join("|")}):(\\d+)`;
  const excerpt = new RegExp(`^ *--> ${place}`, "m").exec(message);
  const [, file, line] = excerpt ?? new RegExp(`^(?:.*\\s)?${place}`).exec(message) ?? [];
  return file === undefined ? undefined : { file, line: Number(line) };
}

/** A browser's compiler numbers the lines of the linked shader. The line that it quotes shows whose it is. */
function inAuthorsTerms(message: string, files: Files): string {
  // The linker puts a prefix on names that would clash.
  const unlinked = message.replace(/\bcrt\d+_/g, "");
  const found = /^(.*?)the GPU refused the work: [^]*?:\d+:\d+ error: (.*)\n(?:.*\n)*?(.*)\n\s*\^/.exec(unlinked);
  const [, prefix, complaint, quoted] = found ?? [];
  if (prefix === undefined || complaint === undefined || !quoted?.trim()) return message;
  const what = `this browser's WGSL compiler refuses it: ${complaint}\n    ${quoted.trim()}`;
  for (const [path, bytes] of files) {
    const lines = /\.w[ge]sl$/.test(path) ? new TextDecoder().decode(bytes).split("\n") : [];
    const index = lines.findIndex((line) => code(line) === code(quoted));
    if (index >= 0) return `${prefix}${path}:${index + 1}: ${what}`;
  }
  return prefix + what;
}

function code(line: string): string {
  return line.replace(/\/\/.*|\s/g, "");
}
