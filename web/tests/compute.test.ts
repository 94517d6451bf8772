// Compute passes and buffers in the browser, and reading buffers with simtex.js.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { SimtexError } from "simtex";
import { openBlank } from "./rig.js";

const [COUNT, WIDTH, FRAMES] = [70, 11, 3];

const SHADER = `struct Agent { place: u32, drift: vec3f, mood: i32 }
@group(1) @binding(0) var<storage, read_write> own: array<Agent>;
@group(1) @binding(1) var<storage, read> crowd: array<Agent>;
@group(1) @binding(2) var<storage, read_write> bins: array<atomic<u32>>;
@group(1) @binding(3) var<storage, read> counts: array<u32>;
@compute @workgroup_size(64) fn spawn(@builtin(global_invocation_id) id: vec3u) {
  own[id.x] = Agent(id.x % ${WIDTH}u, vec3f(), -i32(id.x));
}
@compute @workgroup_size(64) fn walk(@builtin(global_invocation_id) id: vec3u) {
  own[id.x].place = (own[id.x].place + id.x % 3u) % ${WIDTH}u;
  own[id.x].drift += vec3f(0.5, 1.0, f32(id.x));
}
@compute @workgroup_size(64) fn tally(@builtin(global_invocation_id) id: vec3u) {
  atomicAdd(&bins[crowd[id.x].place], 1u);
}
@compute @workgroup_size(8, 8) fn chart(@builtin(global_invocation_id) id: vec3u) {
  crt_store(vec3i(id), vec4f(f32(counts[id.x])));
}`;

const SCENE = `(
  buffers: {
    "bins": (count: ${WIDTH}, init: (mode: Realtime), material: (shader: "a.wgsl", pass: "tally",
      inputs: {"crowd": Buffer("agents")}, passes: {"tally": (threads: Like("agents"))})),
    "agents": (count: ${COUNT}, init: (material: (shader: "a.wgsl", pass: "spawn")), material: (shader: "a.wgsl", pass: "walk")),
  },
  textures: {
    "stored": (size: D2(${WIDTH}, 1), format: R32Float, material: (shader: "a.wgsl", pass: "chart", inputs: {"counts": Buffer("bins")})),
    "copied": (size: D2(${WIDTH}, 1), format: R16Float, material: (shader: "a.wgsl", pass: "chart", inputs: {"counts": Buffer("bins")})),
  },
)`;

const FILES = { "own/a.wgsl": SHADER, "own/a.ron": SCENE };

test("kernels fill buffers and textures, and buffers are listed and read by member", async (t) => {
  const page = await openBlank(t, FILES);
  const found = await page.evaluate(async (frames) => {
    const own = await load("own/a.ron");
    await own.run(frames);
    const read = async (...what: Parameters<typeof own.readBuffer>) => {
      const { bytes, members } = await own.readBuffer(...what);
      const plain = Object.entries(members).map(([name, { shape, values }]) => [name, shape, [...values]]);
      return { bytes: bytes.length, members: plain };
    };
    return {
      buffers: own.buffers(),
      textures: own.textures().map(({ name }) => name),
      bins: await read("bins"),
      last: await read("agents", { first: 68 }),
      one: await read("agents", { first: 5, count: 1 }),
      charts: [[...(await own.read("stored")).values], [...(await own.read("copied")).values]],
    };
  }, FRAMES);
  const place = (index: number) => (index + FRAMES * (index % 3)) % WIDTH;
  const places = Array.from({ length: COUNT }, (_, index) => place(index));
  const bins = Array.from({ length: WIDTH }, (_, bin) => places.filter((at) => at === bin).length);
  const agents = (...indices: number[]) => ({
    bytes: 32 * indices.length,
    members: [
      ["place", [indices.length], indices.map(place)],
      ["drift", [indices.length, 3], indices.flatMap((index) => [0.5 * FRAMES, FRAMES, index * FRAMES])],
      ["mood", [indices.length], indices.map((index) => -index)],
    ],
  });
  assert.deepEqual(found, {
    buffers: [
      { name: "agents", count: COUNT },
      { name: "bins", count: WIDTH },
    ],
    textures: ["stored", "copied"],
    bins: { bytes: 4 * WIDTH, members: [["value", [WIDTH], bins]] },
    last: agents(68, 69),
    one: agents(5),
    charts: [bins, bins],
  });
});

test("a wrong read of a buffer is refused, and the next one is answered", async (t) => {
  const page = await openBlank(t, FILES);
  const { refusals, mood } = await page.evaluate(async () => {
    const own = await load("own/a.ron");
    await own.run();
    const reads = [
      () => own.read("agents"),
      () => own.readBuffer("stored"),
      () => own.readBuffer("agents", { first: 60, count: 11 }),
      () => own.readBuffer("agents", { first: -1 }),
    ];
    const refusals = [];
    for (const read of reads)
      refusals.push(await read().then(String, (error: unknown) => (error as SimtexError).message));
    return { refusals, mood: (await own.readBuffer("agents")).members.mood?.values[9] };
  });
  const causes = [/is a buffer.*readBuffer/, /is a texture.*`read`/, /past the buffer's 70/, /whole number/];
  causes.forEach((cause, index) => assert.match(refusals[index] ?? "", cause));
  assert.equal(mood, -9);
});
