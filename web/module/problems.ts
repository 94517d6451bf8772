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
  for (const message of messages) {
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
