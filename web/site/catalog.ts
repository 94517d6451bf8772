// What the site ships. The build writes it from `assets`.

export interface Entry {
  name: string;
  title: string;
  summary: string;
  poster?: string;
}

export interface Catalog {
  scenes: [Entry, ...Entry[]];
  /** All that a scene may use, from the site's root. */
  files: string[];
}

declare const CATALOG: Catalog;

export const catalog = CATALOG;

export function sceneUrl(name: string): URL {
  return new URL(`scenes/${encodeURIComponent(name)}.ron`, document.baseURI);
}

const shipped = new Set(
  catalog.files.map((path) => new URL(path.split("/").map(encodeURIComponent).join("/"), document.baseURI).href),
);

/** A scene may come from a stranger's link, so it gets the site's own files and nothing else. */
export function fetchShipped(url: URL): Promise<Response> {
  return shipped.has(url.href) ? fetch(url) : Promise.resolve(new Response(null, { status: 404 }));
}
