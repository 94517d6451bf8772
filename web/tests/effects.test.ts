// Declared params, presets and effects, in simtex.js and in the playground.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { SimtexError } from "simtex";
import { newPage, openBlank, ready, screenshot, site } from "./rig.js";

const ADD = `@group(1) @binding(0) var<uniform> amount: vec4f;
@fragment fn add(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0, 0)) + amount; }
@fragment fn mark(in: Fragment) -> @location(0) vec4f { return in.data; }`;

const TANK = `(
  params: {"rate": (default: 1, range: (0, 100), doc: "Litres a frame"), "open": (default: true)},
  brush: (texture: "level", pass: "mark"),
  textures: {"level": (size: D2(1, 1), double_buffered: true,
    material: (shader: "../add.wgsl", params: {"amount": (Expr("rate * open"), 0, 0, 0)}))},
)`;

const FILES = {
  "own/add.wgsl": ADD,
  "own/fx/tank.ron": TANK,
  "own/fx/pair.ron": `(params: {"rate": (default: 1)},
    effects: {"near": (scene: "tank.ron"), "far": (scene: "tank.ron", params: {"rate": Param("rate")})})`,
  "own/farm.ron": `(params: {"rain": (default: 2)}, presets: {"storm": {"rain": 20}},
    effects: {
      "pair": (scene: "fx/pair.ron", params: {"rate": Param("rain")}),
      "soft": (scene: "simtex::blur", inputs: {"source": Texture("pair/far")}),
    })`,
};

test("nested effects load, and follow params, presets, stamps and edits", async (t) => {
  const page = await openBlank(t, FILES);
  const { levels, files, presets, rate, refusal } = await page.evaluate(async (tank) => {
    const own = await load("own/farm.ron");
    const levels: unknown[][] = [];
    const step = async () => {
      await own.run();
      levels.push([(await own.read("pair/near")).values[0], (await own.read("pair/far")).values[0]]);
    };
    await step();
    own.setPreset("storm");
    own.setParam("pair/near", "rate", 3);
    await step();
    own.set("rain", undefined);
    own.set("pair/near/open", false);
    await step();
    await own.edit({ "fx/tank.ron": tank.replace("rate * open", "100 * rate") });
    await step();
    own.stamp("pair/far", { data: [7, 0, 0, 0] });
    levels.push([(await own.read("pair/far")).values[0]]);
    let refusal = "";
    try {
      own.set("rian", 1);
    } catch (thrown) {
      refusal = String(thrown);
    }
    const rate = own.declared().find(({ name }) => name === "pair/near/rate");
    return { levels, files: [...own.files.keys()].sort(), presets: own.presets(), rate, refusal };
  }, TANK);
  assert.deepEqual(levels, [[1, 2], [4, 22], [4, 24], [304, 224], [7]]);
  assert.deepEqual(files, ["add.wgsl", "farm.ron", "fx/pair.ron", "fx/tank.ron"]);
  assert.equal(presets[0], "storm");
  const declaration = { name: "pair/near/rate", kind: "Float", doc: "Litres a frame", range: [0, 100], choices: [] };
  assert.deepEqual(rate, { ...declaration, value: 3, original: 1, tuned: true });
  assert.match(refusal, /`rain`\?/);
});

test("an effect that is broken or missing is named", async (t) => {
  const lost = `(effects: {"gone": (scene: "gone.ron")})`;
  const page = await openBlank(t, { ...FILES, "own/fx/tank.ron": TANK.replace("size", "sise"), "own/lost.ron": lost });
  const [broken, missing] = await page.evaluate(() => {
    const problem = (url: string) => load(url).then(undefined, (error: unknown) => (error as SimtexError).problems[0]);
    return Promise.all([problem("own/farm.ron"), problem("own/lost.ron")]);
  });
  assert.match(JSON.stringify(broken), /fx\/tank.ron:4:.*sise/);
  assert.match(JSON.stringify(missing), /lost.ron:1:.*gone.ron: there is no such file/);
});

test("the pointer over a canvas fills a Pointer param", async (t) => {
  const page = await openBlank(t, {
    "own/show.wgsl": `@group(1) @binding(0) var<uniform> mouse: vec4f;
      @fragment fn show(in: Fragment) -> @location(0) vec4f { return mouse; }`,
    "own/show.ron": `(params: {"mouse": (kind: Pointer)}, textures: {"a": (size: D2(200, 100),
      material: (shader: "show.wgsl", params: {"mouse": Param("mouse")}))})`,
  });
  const own = await page.evaluateHandle(() => load("own/show.ron", { canvas: document.querySelector("canvas") }));
  const next = () => own.evaluate(async (it) => it.run().then(async () => [...(await it.read()).values.slice(0, 4)]));
  assert.deepEqual(await next(), [0, 0, 0, 0]);
  await page.locator("canvas").hover({ position: { x: 50, y: 75 } });
  assert.deepEqual(await next(), [0.25, 0.75, 0, 0]);
  await page.mouse.down();
  assert.deepEqual(await next(), [0.25, 0.75, 1, 1]);
  assert.deepEqual(await next(), [0.25, 0.75, 1, 0]);
  await page.mouse.up();
  assert.deepEqual(await next(), [0.25, 0.75, 0, 0]);
});

test("the playground has controls for declared params, keeps them, and shows their names as text", async (t) => {
  const page = await newPage(t);
  await page.goto(`${site}play.html#scene=life`);
  await ready(page);
  const markup = "<img src=x>";
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(`(
    params: {"red": (default: 1, range: (0, 8)), "on": (default: false), "mode": (default: 0, choices: {"A": 0, "${markup}": 5})},
    presets: {"${markup}": {"red": 7}},
    textures: {"a": (size: D2(1, 1), init: (color: (Param("red"), Param("on"), Param("mode")), mode: Realtime))})`);
  const color = () =>
    page.evaluate(() => simulation.run().then(async () => [...(await simulation.read()).values.slice(0, 3)]));
  await page.getByRole("slider", { name: "scene red" }).fill("4");
  await page.getByRole("checkbox", { name: "scene on" }).check();
  await page.getByRole("combobox", { name: "scene mode" }).selectOption({ label: markup });
  assert.deepEqual(await color(), [4, 1, 5]);
  await page.getByRole("button", { name: markup }).click();
  assert.equal(await page.getByRole("slider", { name: "scene red" }).inputValue(), "7");
  await page.reload();
  await ready(page);
  assert.deepEqual(await color(), [7, 1, 5]);
  assert.equal(await page.locator("main img").count(), 0);
  await screenshot(page, "declared");
});
