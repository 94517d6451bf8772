// Finds and fetches the files of a scene.

import { Project } from "../generated/simtex_web.js";
import { type Files, locate, SimtexError } from "./problems.js";
import type { Problem } from "./simtex.js";

export type Edits = Record<string, string | Uint8Array>;

/** A scene with all its files, and what `simtex check` says of it. Whoever gets it frees the project. */
export interface Version {
  project: Project;
  files: Files;
  errors: Problem[];
  warnings: Problem[];
}

interface Report {
  wanted: string[];
  errors: string[];
  warnings: string[];
}

/** A file's bytes, or why there are none. */
type Contents = Uint8Array | { missing: string };

export class Source {
  readonly #url: URL;
  /** Paths start from the scene's folder, so errors read as they do in a terminal there. */
  readonly #name: string;
  readonly #fetch: (url: URL) => Promise<Response>;
  readonly #fetched = new Map<string, Uint8Array>();

  constructor(url: URL, fetcher: (url: URL) => Promise<Response> = (file) => fetch(file)) {
    this.#url = url;
    this.#name = decodeURIComponent(url.pathname.slice(url.pathname.lastIndexOf("/") + 1));
    this.#fetch = fetcher;
  }

  /** Only simtex knows what a scene needs, and a file is seen only once the one that names it is there. So it takes rounds. */
  async open(edits: Edits): Promise<Version> {
    const files = new Map<string, Uint8Array>();
    const project = new Project(this.#name);
    for (;;) {
      const { wanted, errors, warnings } = check(project, files);
      if (wanted.length === 0) {
        return { project, files, errors: locate(errors, files), warnings: locate(warnings, files) };
      }
      const arrived = await Promise.all(wanted.map(async (path) => [path, await this.#get(path, edits)] as const));
      for (const [path, contents] of arrived) {
        if ("missing" in contents) {
          project.addMissing(path, contents.missing);
        } else {
          project.add(path, contents);
          files.set(path, contents);
        }
      }
    }
  }

  async #get(path: string, edits: Edits): Promise<Contents> {
    const edited = Object.hasOwn(edits, path) ? edits[path] : undefined;
    if (edited !== undefined) return typeof edited === "string" ? new TextEncoder().encode(edited) : edited;
    try {
      const bytes = this.#fetched.get(path) ?? (await this.#download(path));
      this.#fetched.set(path, bytes);
      return bytes;
    } catch (error) {
      return { missing: error instanceof Error ? error.message : String(error) };
    }
  }

  async #download(path: string): Promise<Uint8Array> {
    const url = path === this.#name ? this.#url : new URL(path.split("/").map(encodeURIComponent).join("/"), this.#url);
    if (url.origin !== this.#url.origin) throw new Error("it is not on the scene's own host");
    const response = await this.#fetch(url);
    // Many servers answer any unknown path with their front page.
    if (response.status === 404 || (response.ok && response.headers.get("content-type")?.startsWith("text/html"))) {
      throw new Error("there is no such file");
    }
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  }
}

/** It frees a project whose scene cannot be read. */
function check(project: Project, files: Files): Report {
  try {
    return JSON.parse(project.check()) as Report;
  } catch (thrown) {
    project.free();
    throw Array.isArray(thrown) ? new SimtexError(locate(thrown as string[], files)) : thrown;
  }
}
