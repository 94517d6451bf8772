// simtex.js in somebody else's page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import type { SimtexError } from "simtex";
import { ROOT, SITE } from "../tools/paths.js";
import { assertDraws, keepDevices, openBlank } from "./rig.js";

const COUNT = `struct Params { gain: f32 }
@group(1) @binding(0) var<uniform> params: Params;
@fragment fn count(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0, 0)) + vec4f(params.gain, crt.delta, 0.0, 0.0);
}
@fragment fn mark(in: Fragment) -> @location(0) vec4f { return in.data; }`;

const FILES = {
  "own/count.wgsl": COUNT,
  "own/count.ron": `(textures: {"sum": (size: D2(4, 2), format: Rg32Float, double_buffered: true,
    material: (shader: "count.wgsl", pass: "count", params: {"gain": 2}))})`,
};

const withShader = (shader: string) => ({ ...FILES, "own/count.wgsl": shader });

/** What loading and running a scene on the canvas rejects with. It is checked to be in the page too. */
async function failure(page: Page, url = "own/count.ron"): Promise<SimtexError> {
  const error = await page.evaluate(async (scene) => {
    try {
      await (await load(scene, { canvas: document.querySelector("canvas") })).run(2);
    } catch (thrown) {
      const { message, problems, fatal } = thrown as SimtexError;
      return { name: "", message, problems, fatal };
    }
  }, url);
  assert.ok(error, "it ran");
  assert.equal(await page.getByRole("alert").textContent(), error.message);
  return error;
}

test("the wasm is at most 2 MB gzipped", () => {
  assert.ok(gzipSync(readFileSync(join(SITE, "simtex.wasm"))).length <= 2e6);
});

test("frames, params and stamps give the texels that they should", async (t) => {
  const page = await openBlank(t, FILES);
  const { shape, states } = await page.evaluate(async () => {
    const own = await load("own/count.ron", { fps: 4 });
    const states: number[][] = [];
    const note = async () => states.push([...(await own.read("sum")).values.slice(0, 4)]);
    await own.run(20);
    await note();
    own.setParam("sum", "gain", 10);
    await own.run();
    own.stamp("sum", { center: [0.125, 0.25], size: [0.25, 0.5], pass: "mark", data: [7, 8, 0, 0] });
    await note();
    await own.restart();
    await own.run(2);
    await note();
    return { shape: (await own.read()).shape, states };
  });
  assert.deepEqual(shape, [1, 2, 4, 2]);
  assert.deepEqual(states, [
    [40, 5, 40, 5],
    [7, 8, 50, 5.25],
    [20, 0.5, 20, 0.5],
  ]);
});

test("integers are read exactly, with their layers", async (t) => {
  const page = await openBlank(t, {
    "big.ron": `(textures: {"big": (size: Array(1, 1, 2), format: R32Uint, material: (shader: "big.wgsl"))})`,
    "big.wgsl":
      "@fragment fn big(in: Fragment) -> @location(0) vec4u { return vec4u(4294967294u + u32(crt_texel(in).z)); }",
  });
  const read = await page.evaluate(async () => {
    const own = await load("big.ron");
    await own.run(1);
    const { shape, values } = await own.read("big");
    return [shape, [...values]];
  });
  assert.deepEqual(read, [
    [2, 1, 1, 1],
    [4294967294, 4294967295],
  ]);
});

test("each slice of a volume is drawn, and so are its mips", async (t) => {
  const page = await openBlank(t, {
    "deep.ron": `(textures: {"deep": (size: D3(1, 1, 4), format: R16Float, mips: Auto, material: (shader: "deep.wgsl"))})`,
    "deep.wgsl": "@fragment fn deep(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crt_texel(in).z + 1)); }",
  });
  const mips = await page.evaluate(async () => {
    const own = await load("deep.ron");
    await own.run(1);
    return Promise.all([0, 1].map(async (mip) => [...(await own.read("deep", { mip })).values]));
  });
  assert.deepEqual(mips, [
    [1, 2, 3, 4],
    [1.5, 3.5],
  ]);
});

test("it plays, pauses and frees itself", async (t) => {
  const page = await openBlank(t, FILES);
  const own = await page.evaluateHandle(() => load("own/count.ron"));
  await own.evaluate((it) => it.play());
  await page.waitForFunction((it) => it.frames >= 5, own);
  const [frames, sum] = await own.evaluate(async (it) => {
    it.pause();
    const paused = it.frames;
    await new Promise((resolve) => setTimeout(resolve, 200));
    return [paused, (await it.read()).values[0]] as const;
  });
  assert.equal(sum, 2 * frames);
  await assert.rejects(
    own.evaluate((it) => it.read("lake")),
    /no texture "lake".*"sum"/,
  );
  await assert.rejects(
    own.evaluate((it) => it.read("sum", { mip: 3 })),
    /mip/,
  );
  await own.evaluate((it) => it.free());
  await assert.rejects(
    own.evaluate((it) => it.run()),
    /freed/,
  );
});

test("an hour in a hidden tab is not made up for", async (t) => {
  const page = await openBlank(t, FILES);
  const frames = await page.evaluate(async () => {
    const own = await load("own/count.ron");
    const waiting: FrameRequestCallback[] = [];
    window.requestAnimationFrame = (callback) => waiting.push(callback);
    own.play();
    waiting.shift()?.(0);
    await new Promise((resolve) => setTimeout(resolve, 200));
    const hidden = own.frames;
    waiting.shift()?.(3_600_000);
    return [hidden, own.frames];
  });
  assert.deepEqual(frames, [1, 3]);
});

test("the manual's examples run", async (t) => {
  const manual = readFileSync(join(ROOT, "docs/web.md"), "utf8");
  const [html, script] = ["html", "js"].map((language) => manual.split(`\`\`\`${language}\n`)[1]?.split("```")[0]);
  assert.ok(html && script);
  const page = await openBlank(t, { "blank.html": html });
  await page.waitForFunction(() => document.querySelector("canvas")?.width === 960);
  await assertDraws(page.locator("canvas"), "embedded");
  await page.close();
  const other = await openBlank(t);
  await other.route("**/example.js", (route) => route.fulfill({ body: script, contentType: "text/javascript" }));
  await other.evaluate(`import("./example.js").then(() => {})`);
});

test("a missing or bad file is told in the page, as text", async (t) => {
  const page = await openBlank(t, {
    ...withShader(COUNT.replace("params.gain", "speed")),
    "typo.ron": `(textures: {\n"<img src=x>": (size: D2(4, 4), double_bufered: true)})`,
    "lost.ron": `(textures: {"a": (size: D2(4, 4), init: (texture: Image("absent.png")))})`,
  });
  assert.match((await failure(page, "absent.ron")).message, /^absent.ron: .*no such file/);
  assert.equal(await page.locator("canvas").isVisible(), false);
  const typo = await failure(page, "typo.ron");
  assert.match(typo.message, /double_buffered/);
  assert.deepEqual([typo.fatal, typo.problems[0]?.file, typo.problems[0]?.line], [true, "typo.ron", 2]);
  assert.equal(await page.locator("img").count(), 0);
  assert.match((await failure(page, "lost.ron")).message, /absent.png.*no such file/);
  const { problems, fatal } = await failure(page);
  assert.deepEqual([fatal, problems[0]?.file, problems[0]?.line], [false, "count.wgsl", 4]);
});

test("a sample under a branch runs, as it does natively", async (t) => {
  const branch = "if in.uv.x < 0.5 { return previous_sample(in.uv) + textureSample(other, other_sampler, in.uv); }";
  const page = await openBlank(t, {
    "branch.ron": `(textures: {"other": (size: D2(2, 1), init: (color: (3, 0, 0))), "a": (size: D2(2, 1), format: R16Float,
      double_buffered: true, material: (shader: "branch.wgsl", inputs: {"other": Texture("other")}))})`,
    "branch.wgsl": `@group(1) @binding(0) var other: texture_2d<f32>; @group(1) @binding(1) var other_sampler: sampler;
      @fragment fn go(in: Fragment) -> @location(0) vec4f { ${branch} return vec4f(1.0); }`,
  });
  const values = await page.evaluate(async () => {
    const own = await load("branch.ron");
    await own.run(2);
    return [...(await own.read("a")).values];
  });
  assert.deepEqual(values, [6, 1]);
});

test("what only the browser's compiler refuses is told at the author's line", async (t) => {
  const shader = COUNT.replace("params.gain", "params.gain * 1.5 * size") + "const size = 2.0;";
  const page = await openBlank(t, withShader(shader));
  // No such shader stays known for long, so this spoils one on its way to the browser, and keeps its lines.
  await page.evaluate(`{
    const create = GPUDevice.prototype.createShaderModule;
    GPUDevice.prototype.createShaderModule = function ({ code }) {
      return create.call(this, { code: code.replace(/gain: f32/, "gain: u32") });
    };
  }`);
  const { problems } = await failure(page);
  assert.deepEqual(
    problems.map(({ file, line }) => [file, line]),
    [["count.wgsl", 4]],
  );
  assert.match(problems[0]?.message ?? "", /^count.ron:1: texture "sum": .*compiler refuses it/);
});

test("an adapter without float filtering is named as the cause", async (t) => {
  const page = await openBlank(t, {
    ...withShader(COUNT.replace("previous_load(in, vec2i(0, 0))", "previous_sample(in.uv)")),
  });
  await page.evaluate(
    `Object.defineProperty(GPUAdapter.prototype, "features", { get: () => new Set(["core-features-and-limits"]) })`,
  );
  assert.match((await failure(page)).message, /count.ron:1: .*cannot filter Rg32Float; use Rg16Float/);
});

test("a lost device is told in the page, and ends the simulation", async (t) => {
  const page = await openBlank(t, FILES);
  await keepDevices(page);
  await page.reload();
  const own = await page.evaluateHandle(() => load("own/count.ron", { canvas: document.querySelector("canvas") }));
  await own.evaluate((it) => it.run(1));
  await page.evaluate("devices[0].destroy()");
  assert.match(await page.getByRole("alert").innerText(), /device was lost/);
  await assert.rejects(
    own.evaluate((it) => it.read()),
    /device was lost/,
  );
});
