// A visitor's changes to a scene, and the two places where they are kept: the browser's storage, and links.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import type { Value } from "simtex";

export interface Tuned {
  /** Without one, it is a param that the scene declares. */
  texture?: string;
  name: string;
  init: boolean;
  value: Value;
}

export interface Draft {
  /** By their paths from the scene's folder. */
  files: Map<string, string>;
  params: Tuned[];
}

/** A short link could otherwise unpack into gigabytes. */
const MOST_BYTES = 1 << 20;

export function isEmpty({ files, params }: Draft): boolean {
  return files.size === 0 && params.length === 0;
}

export function recall(scene: string): Draft {
  try {
    return parse(localStorage.getItem(storageKey(scene)) ?? "");
  } catch {
    return { files: new Map(), params: [] };
  }
}

/** It throws where storage is full or forbidden. */
export function remember(scene: string, draft: Draft): void {
  if (isEmpty(draft)) localStorage.removeItem(storageKey(scene));
  else localStorage.setItem(storageKey(scene), stringify(draft));
}

/** All of it is after the `#`, which a browser does not send to the server. */
export function toLink(scene: string, draft: Draft): string {
  const bytes = strToU8(stringify(draft));
  if (bytes.length > MOST_BYTES) throw new Error("These edits are too long for a link. Download them instead.");
  const packed = btoa(strFromU8(deflateSync(bytes), true));
  const edits = packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#${new URLSearchParams({ scene, edits })}`, location.href).href;
}

export function fromLink(edits: string): Draft {
  try {
    const packed = strToU8(atob(edits.replaceAll("-", "+").replaceAll("_", "/")), true);
    return parse(strFromU8(inflateSync(packed, { out: new Uint8Array(MOST_BYTES) })));
  } catch (cause) {
    throw new Error("The edits in this link are damaged; it may have been cut short. This is the scene as shipped.", {
      cause,
    });
  }
}

/** A plain relative path that stays within the site, and so within a downloaded zip. */
export function isFileName(path: string): boolean {
  return /^(\.\.\/)?([\w-][\w.-]*\/)*[\w-][\w.-]*\.(ron|wgsl|wesl)$/.test(path);
}

/** Several sites may share a host. */
function storageKey(scene: string): string {
  return `simtex:${new URL(".", document.baseURI).pathname}:${scene}`;
}

function stringify({ files, params }: Draft): string {
  return JSON.stringify({ files: Object.fromEntries(files), params });
}

function parse(json: string): Draft {
  const { files, params } = JSON.parse(json) as { files: Record<string, unknown>; params: Partial<Tuned>[] };
  const isFile = (entry: [string, unknown]): entry is [string, string] =>
    isFileName(entry[0]) && typeof entry[1] === "string";
  const isTuned = (param: Partial<Tuned>): param is Tuned =>
    ["string", "undefined"].includes(typeof param.texture) &&
    typeof param.name === "string" &&
    typeof param.init === "boolean";
  return { files: new Map(Object.entries(files).filter(isFile)), params: params.filter(isTuned) };
}
