import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

/** Serves a folder to this machine alone, under a path such as `/`. Port 0 takes any that is free. */
export async function serve(folder: string, port: number, base: string): Promise<{ server: Server; url: string }> {
  const read = async (address: string) => {
    const path = decodeURIComponent(new URL(address, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const file = join(folder, path.slice(base.length));
    if (!path.startsWith(base) || !file.startsWith(folder + sep)) throw new Error("outside the site");
    return { body: await readFile(file), type: TYPES[extname(file)] ?? "application/octet-stream" };
  };
  const server = createServer((request, response) => {
    read(request.url ?? "/").then(
      ({ body, type }) => response.writeHead(200, { "content-type": type, "cache-control": "no-cache" }).end(body),
      () => response.writeHead(404).end("Not found"),
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}` };
}
