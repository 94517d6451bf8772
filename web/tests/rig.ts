// The built site, served under a sub-path, and a browser to look at it with.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, type TestContext } from "node:test";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import type * as simtex from "simtex";
import { launch } from "../tools/browser.js";
import { ROOT, SITE } from "../tools/paths.js";
import { serve } from "../tools/server.js";

declare global {
  /** In the playground. */
  const simulation: simtex.Simulation;
  /** In a page from `openBlank`. */
  const load: typeof simtex.load;
}

const [{ server, url }, browser] = await Promise.all([serve(SITE, 0, "/some/where/"), launch()]);
export const site = url;
after(async () => {
  await browser.close();
  server.close();
});

/** The test fails if the page throws, or asks for anything outside the site. Scenes start paused, to save time. */
export async function newPage(t: TestContext, options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(180_000);
  const complaints: string[] = [];
  context.on("weberror", (event) => complaints.push(String(event.error().stack)));
  context.on("request", (request) => {
    if (!request.url().startsWith(site)) complaints.push(`asked for ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  return context.newPage();
}

/** A page of somebody else's, with a canvas, `load`, and these files beside it. */
export async function openBlank(
  t: TestContext,
  files: Record<string, string> = {},
  options: BrowserContextOptions = {},
): Promise<Page> {
  const page = await newPage(t, options);
  const script = `import { load } from "./simtex.js"; window.load = load;`;
  const all = { "blank.html": `<canvas></canvas><script type="module">${script}</script>`, ...files };
  for (const [path, body] of Object.entries(all)) {
    const contentType = path.endsWith(".html") ? "text/html" : "text/plain";
    await page.route(site + path, (route) => route.fulfill({ body, contentType }));
  }
  await page.goto(`${site}blank.html`);
  return page;
}

/** Waits until the playground has run its first frame, and fails with whatever it says in place of that. */
export async function ready(page: Page): Promise<void> {
  await page.locator("#play:enabled, #status pre").first().waitFor();
  assert.equal(await page.locator("#status").textContent(), "");
}

export function screenshot(target: Page | Locator, name: string): Promise<Buffer> {
  return target.screenshot({ path: join(ROOT, "out/screenshots", `web_${name}.png`) });
}

export async function assertDraws(target: Locator, name: string): Promise<void> {
  const colours = await target.page().evaluate(countColours, (await screenshot(target, name)).toString("base64"));
  assert.ok(colours > 50, `${name} shows next to nothing: ${colours} colours`);
}

/** Runs in the page. */
async function countColours(png: string): Promise<number> {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
  const context = new OffscreenCanvas(image.width, image.height).getContext("2d", { willReadFrequently: true });
  context?.drawImage(image, 0, 0);
  return context ? new Set(new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer)).size : 0;
}

/** Keeps each device that the page opens in `devices`. */
export async function keepDevices(page: Page): Promise<void> {
  await page.addInitScript(`{
    const request = GPUAdapter.prototype.requestDevice;
    window.devices = [];
    GPUAdapter.prototype.requestDevice = async function (options) {
      return devices[devices.push(await request.call(this, options)) - 1];
    };
  }`);
}
