// The gallery and the playground, as a visitor uses them. Screenshots go to `out/screenshots`.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import type { BrowserContextOptions, Page } from "playwright-core";
import { ROOT } from "../tools/paths.js";
import { assertDraws, keepDevices, newPage, ready, screenshot, site } from "./rig.js";

const SCENES = readdirSync(join(ROOT, "assets/scenes")).flatMap((file) => /^.*(?=\.ron$)/.exec(file) ?? []);
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const LIFE = readFileSync(join(ROOT, "assets/scenes/life.wgsl"), "utf8");

async function play(t: TestContext, scene: string, options?: BrowserContextOptions): Promise<Page> {
  const page = await newPage(t, options);
  await page.goto(`${site}play.html#scene=${scene}`);
  await ready(page);
  return page;
}

async function rewrite(page: Page, file: string, text: string): Promise<void> {
  await page.locator("#tabs").getByText(file, { exact: true }).click();
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

function sum(page: Page, texture: string): Promise<number> {
  return page.evaluate(async (name) => {
    return [...(await simulation.read(name)).values].reduce((total, value) => total + Math.abs(value), 0);
  }, texture);
}

async function assertFitsWidth(page: Page): Promise<void> {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
}

for (const scene of SCENES) {
  test(`${scene} draws`, async (t) => {
    const page = await play(t, scene);
    // A scene that asks for many frames may start out empty, and one that asks for few is slow.
    const text = readFileSync(join(ROOT, "assets/scenes", `${scene}.ron`), "utf8");
    if (/frames: \d\d/.test(text)) await page.evaluate(() => simulation.run(2));
    await assertDraws(page.locator("#canvas"), scene);
    assert.equal(await page.locator("#problems .error").count(), 0);
  });
}

test("the gallery lists every scene, and runs live", async (t) => {
  const page = await newPage(t, { reducedMotion: "no-preference" });
  await page.goto(site);
  await page.locator("#hero.live").waitFor();
  const links = await page.locator("#cards a").evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  assert.deepEqual(links.sort(), SCENES.map((scene) => `play.html#scene=${scene}`).sort());
  await screenshot(page, "gallery");
  const card = page.locator(`#cards a[href$="=life"]`);
  await card.hover();
  await card.locator(".live").waitFor();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await screenshot(page, "gallery_cards");
  await card.click();
  await ready(page);
  assert.equal(await page.locator("#scene").inputValue(), "life");
});

test("both pages fit a phone, and a tap stamps", async (t) => {
  const page = await play(t, "life", PHONE);
  await assertFitsWidth(page);
  const before = await sum(page, "cells");
  await page.locator("#canvas").tap();
  assert.notEqual(await sum(page, "cells"), before);
  await screenshot(page, "phone_playground");
  await page.goto(site);
  await assertFitsWidth(page);
  await screenshot(page, "phone_gallery");
});

test("a drag changes the texels under it, and no others", async (t) => {
  const page = await play(t, "rain");
  await page.locator("#textures").getByText("pool/_waves").click();
  const before = await page.evaluateHandle(() => simulation.read("pool/_waves"));
  const box = await page.locator("#canvas").boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + 0.2 * box.width, box.y + 0.25 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.8 * box.width, box.y + 0.25 * box.height, { steps: 3 });
  await page.mouse.up();
  const changed = await before.evaluate(async ({ shape: [, height, width, channels], values: old }) => {
    const { values } = await simulation.read("pool/_waves");
    const indexOf = (x: number, y: number) => (Math.floor(y * height) * width + Math.floor(x * width)) * channels;
    return [indexOf(0.2, 0.25), indexOf(0.5, 0.25), indexOf(0.5, 0.75)].map((index) => values[index] !== old[index]);
  });
  assert.deepEqual(changed, [true, true, false]);
  await page.evaluate(() => simulation.run(6));
  await screenshot(page, "texture");
});

test("a slider sets its param, and is still set after a reload", async (t) => {
  const page = await play(t, "rain");
  const before = await sum(page, "tiles");
  await page.getByRole("slider", { name: "tiles light.x" }).fill("1");
  const after = await sum(page, "tiles");
  assert.ok(after > before);
  await page.reload();
  await ready(page);
  assert.equal(await sum(page, "tiles"), after);
  await screenshot(page, "playground");
});

test("a broken edit shows its line while the last good version runs, and a fixed one runs", async (t) => {
  const page = await play(t, "life");
  await rewrite(page, "life.wgsl", LIFE.replace("var living = 0;", "var living = zero;"));
  const line = LIFE.slice(0, LIFE.indexOf("var living")).split("\n").length;
  assert.match(await page.locator("#problems .error").innerText(), new RegExp(`life.wgsl:${line}\\b[^]*zero`));
  await page.locator("#problems .error").click();
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "var living = zero;");
  const before = await sum(page, "cells");
  await page.evaluate(() => simulation.run(3));
  assert.notEqual(await sum(page, "cells"), before);
  await screenshot(page, "error");

  await page.reload();
  await ready(page);
  await page.locator("#problems .error").waitFor();

  await rewrite(page, "life.wgsl", LIFE.replace("select(cell * 15u / 16u, ALIVE, lives)", "7u"));
  await page.getByText("Running your edits").waitFor();
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
  await page.evaluate(() => simulation.run(3));
  assert.equal(await sum(page, "cells"), 7 * 96 * 54);
});

test("edits travel in a link and a zip, and stay text", async (t) => {
  const page = await play(t, "life", { permissions: ["clipboard-read", "clipboard-write"] });
  const name = "<img src=x onerror=alert(1)>";
  const scene = `(textures: {"${name}": (size: D2(2, 2), format: R16Float, init: (color: (5, 0, 0)))})`;
  await rewrite(page, "life.ron", scene);
  await page.getByText("Running your edits").waitFor();

  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#download").click()]);
  const zipped = unzipSync(readFileSync(await download.path()));
  assert.equal(strFromU8(zipped["life/scenes/life.ron"] ?? new Uint8Array()), scene);

  await page.locator("#share").click();
  await page.getByText("Copied a link").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const friend = await newPage(t);
  await friend.goto(link);
  await ready(friend);
  assert.equal(await sum(friend, name), 20);
  assert.equal(await friend.locator("#textures b").textContent(), name);
  assert.equal(await friend.locator("main img").count(), 0);

  await friend.goto("about:blank");
  await friend.goto(link.slice(0, -20));
  await friend.getByText("edits in this link are damaged").waitFor();
});

test("a scene cannot make the page ask for a file that the site does not ship", async (t) => {
  const page = await play(t, "life");
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  // The test's own server, under other names and paths.
  const host = new URL(site).host.replace("127.0.0.1", "localhost");
  const paths = [`http://${host}/a.png`, `//${host}/b.png`, "/c.png", "../../../d.png", "../style.css"];
  const textures = paths.map((path, index) => `"t${index}": (size: D2(2, 2), init: (texture: Image("${path}")))`);
  await rewrite(page, "life.ron", `(textures: {${textures.join(",")}})`);
  await page
    .locator("#problems .error")
    .nth(paths.length - 1)
    .waitFor();
  assert.deepEqual(asked, []);
});

test("without WebGPU, the wasm or the device, each page says so", async (t) => {
  for (const path of ["", "play.html"]) {
    const page = await newPage(t, { reducedMotion: "no-preference" });
    await page.route("**/simtex.wasm*", (route) => route.fulfill({ status: 404 }));
    await page.goto(site + path);
    assert.match(await page.getByRole("alert").innerText(), /cannot load .*simtex.wasm.*404/);
    await page.addInitScript("delete Navigator.prototype.gpu");
    await page.reload();
    assert.match(await page.getByRole("alert").innerText(), /no WebGPU/);
    await screenshot(page, `no_webgpu_${path ? "playground" : "gallery"}`);
  }
  const page = await newPage(t);
  await keepDevices(page);
  await page.goto(`${site}play.html#scene=life`);
  await ready(page);
  await page.evaluate("devices[0].destroy()");
  assert.match(await page.getByRole("alert").innerText(), /device was lost/);
});

test("a progress bar shows while the wasm loads", async (t) => {
  const page = await newPage(t);
  const held = page.waitForRequest("**/simtex.wasm*");
  await page.route("**/simtex.wasm*", () => undefined);
  await page.goto(`${site}play.html`);
  await held;
  assert.ok(await page.getByRole("progressbar").isVisible());
});
