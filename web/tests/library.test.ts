// The ready effects, on a device with no more than WebGPU promises.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../tools/paths.js";
import { openBlank } from "./rig.js";

const FOLDER = join(ROOT, "shaders/scenes");
const EFFECTS = readdirSync(FOLDER).flatMap((file) => /^.*(?=\.ron$)/.exec(file) ?? []);

const NO_FEATURES_AND_DEFAULT_LIMITS = `{
  const request = GPUAdapter.prototype.requestDevice;
  GPUAdapter.prototype.requestDevice = function () { return request.call(this); };
}`;

for (const effect of EFFECTS) {
  test(`simtex::${effect} runs and takes a stamp`, async (t) => {
    const text = readFileSync(join(FOLDER, `${effect}.ron`), "utf8");
    const inputs = /inputs: \{"source": \(doc/.test(text) ? `, inputs: {"source": Texture("noise")}` : "";
    const page = await openBlank(t, {
      "scene.ron": `(effects: {"noise": (scene: "simtex::noise"), "it": (scene: "simtex::${effect}"${inputs})})`,
    });
    await page.evaluate(NO_FEATURES_AND_DEFAULT_LIMITS);
    const { isFinite, distinct } = await page.evaluate(async (hasBrush) => {
      const own = await load("scene.ron");
      if (hasBrush) own.stamp("it", { center: [0.5, 0.5], size: [0.3, 0.3] });
      await own.run(2);
      const values = [...(await own.read("it")).values];
      return { isFinite: values.every(Number.isFinite), distinct: new Set(values).size };
    }, text.includes("brush:"));
    assert.ok(isFinite && distinct > 4, `${distinct} different values`);
  });
}
