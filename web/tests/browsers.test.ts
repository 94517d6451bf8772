// What Firefox, Safari and phones do differently, acted out in Chromium.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { openBlank } from "./rig.js";

const FIREFOX = { userAgent: "Mozilla/5.0 (Windows NT 10.0; rv:141.0) Gecko/20100101 Firefox/141.0" };

const FILES = {
  "own.ron": `(textures: {
    "sum": (size: D2(2, 1), format: R32Float, double_buffered: true, material: (shader: "own.wgsl", pass: "count")),
    "heavy": (size: D2(2, 1), format: R32Float, material: (shader: "own.wgsl", pass: "heavy"))})`,
  "own.wgsl": `@fragment fn count(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i()) + 1.0; }
@fragment fn heavy(in: Fragment) -> @location(0) vec4f {
    return vec4f(f32(pack4xU8(vec4u(1, 2, 0, 0) + in.zone) * 2) + 0.25 * 3.0);
}`,
};

/** The message that loading and running the scene rejects with. */
function failure(page: Page): Promise<string> {
  return page.evaluate(() =>
    load("own.ron")
      .then((own) => own.run(2))
      .then(() => "it ran", String),
  );
}

test("Firefox is given the shader with the workarounds for naga", async (t) => {
  const page = await openBlank(t, FILES, FIREFOX);
  await page.evaluate(`{
    const create = GPUDevice.prototype.createShaderModule;
    window.shaders = "";
    GPUDevice.prototype.createShaderModule = function (descriptor) {
      shaders += descriptor.code;
      return create.call(this, descriptor);
    };
  }`);
  const values = await page.evaluate(async () => {
    const own = await load("own.ron");
    await own.run(3);
    return [(await own.read("sum")).values[0], (await own.read("heavy")).values[0]];
  });
  assert.deepEqual(values, [3, 1026.75]);
  assert.deepEqual(await page.evaluate(`["fn heavy", "pack4xU8"].map((text) => shaders.includes(text))`), [
    true,
    false,
  ]);
});

for (const [browser, options, line] of [
  ["Safari", {}, 3],
  ["Firefox", FIREFOX, 2],
] as const) {
  test(`a shader error is placed without the help of its wording, as in ${browser}`, async (t) => {
    const page = await openBlank(t, FILES, options);
    await page.evaluate(`{
      const { createShaderModule, popErrorScope } = GPUDevice.prototype;
      GPUDevice.prototype.createShaderModule = function ({ code }) {
        return createShaderModule.call(this, { code: code.replace("0.75", "nowhere + 0.75") });
      };
      GPUDevice.prototype.popErrorScope = function () {
        return popErrorScope.call(this).then((error) => error && new GPUValidationError("the object is invalid"));
      };
    }`);
    assert.match(await failure(page), new RegExp(`"heavy": own.wgsl:${line}: .*compiler refuses it: .*nowhere`));
  });
}

test("an internal error stops one texture, with the driver's message", async (t) => {
  const page = await openBlank(t, FILES);
  await page.evaluate(`{
    const { createRenderPipeline, pushErrorScope, popErrorScope } = GPUDevice.prototype;
    const scopes = [];
    GPUDevice.prototype.pushErrorScope = function (filter) {
      scopes.push({ filter });
      pushErrorScope.call(this, filter);
    };
    GPUDevice.prototype.createRenderPipeline = function (descriptor) {
      if (descriptor.label.includes("heavy")) {
        scopes.findLast(({ filter }) => filter === "internal").error = new GPUInternalError("out of registers");
      }
      return createRenderPipeline.call(this, descriptor);
    };
    GPUDevice.prototype.popErrorScope = function () {
      const { error } = scopes.pop();
      return popErrorScope.call(this).then((real) => error ?? real);
    };
  }`);
  const { message, sum, frames } = await page.evaluate(async () => {
    const own = await load("own.ron");
    const message = await own.run(2).then(() => "it ran", String);
    await own.run(3).catch(() => undefined);
    return { message, sum: (await own.read("sum")).values[0], frames: own.frames };
  });
  assert.match(message, /texture "heavy": .*out of registers/);
  assert.deepEqual([sum, frames], [5, 5]);
});

test("an error in drawing the canvas is told without `onuncapturederror`, as in Safari", async (t) => {
  const page = await openBlank(t, FILES);
  await page.evaluate(`{
    delete GPUDevice.prototype.onuncapturederror;
    const configure = GPUCanvasContext.prototype.configure;
    GPUCanvasContext.prototype.configure = function (configuration) {
      configure.call(this, { ...configuration, format: "rgba16float" });
    };
  }`);
  await page.evaluate(async () => (await load("own.ron", { canvas: document.querySelector("canvas") })).run(1));
  assert.match(await page.getByRole("alert").innerText(), /refused to draw in the canvas/);
});

test("finished work is noticed where only a submission brings the news, as in Firefox", async (t) => {
  const page = await openBlank(t, FILES);
  await page.evaluate(`{
    const { onSubmittedWorkDone, submit } = GPUQueue.prototype;
    const finished = [];
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return new Promise((resolve) => onSubmittedWorkDone.call(this).then(() => finished.push(resolve)));
    };
    GPUQueue.prototype.submit = function (buffers) {
      finished.splice(0).forEach((resolve) => resolve());
      submit.call(this, buffers);
    };
  }`);
  const sum = await page.evaluate(async () => {
    const own = await load("own.ron");
    const never = new Promise((resolve) => setTimeout(resolve, 60_000, "still waiting"));
    return Promise.race([own.run(20).then(async () => (await own.read("sum")).values[0]), never]);
  });
  assert.equal(sum, 20);
});

test("no buffer is written after an indirect draw from it in one encoder, at which Safari waits", async (t) => {
  const page = await openBlank(t, {
    "calm.ron": `(textures: {"calm": (size: D2(1024, 1024), format: R32Float, double_buffered: true, update: (steps: 2),
      material: (shader: "calm.wgsl", pass: "drift"))})`,
    "calm.wgsl": `@fragment fn drift(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(-1, 0)); }
      @fragment fn spot(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }`,
  });
  await page.evaluate(`{
    const { drawIndirect } = GPURenderPassEncoder.prototype;
    const { copyBufferToBuffer, finish } = GPUCommandEncoder.prototype;
    const drawn = new Set();
    window.seen = { draws: 0, writes: 0 };
    GPURenderPassEncoder.prototype.drawIndirect = function (buffer, offset) {
      drawn.add(buffer);
      seen.draws += 1;
      if (buffer.usage & GPUBufferUsage.STORAGE) seen.writes += 1;
      drawIndirect.call(this, buffer, offset);
    };
    GPUCommandEncoder.prototype.copyBufferToBuffer = function (...parts) {
      if (drawn.has(parts[2])) seen.writes += 1;
      copyBufferToBuffer.apply(this, parts);
    };
    GPUCommandEncoder.prototype.finish = function (descriptor) {
      drawn.clear();
      return finish.call(this, descriptor);
    };
  }`);
  const spots = await page.evaluate(async () => {
    const own = await load("calm.ron");
    await own.run(4);
    own.stamp("calm", { center: [0.5 + 1 / 2048, 0.5 + 1 / 2048], size: [1 / 1024, 1 / 1024], pass: "spot" });
    await own.run(1);
    const before = (await own.read()).values.indexOf(1);
    await own.run(40);
    const { values } = await own.read();
    return [values.indexOf(1) - before, values.lastIndexOf(1) - before];
  });
  assert.deepEqual(spots, [80, 80]);
  assert.deepEqual(await page.evaluate("[seen.draws > 0, seen.writes]"), [true, 0]);
});
