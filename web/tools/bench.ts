// The benchmark's `wave`, through simtex.js and in hand-written JavaScript, in turns in one page.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type * as simtex from "simtex";
import { launch } from "./browser.js";
import { ROOT, SITE } from "./paths.js";
import { serve } from "./server.js";

const [SIDE, KEEP, STEPS, FRAMES, ROUNDS] = [1024, 0.999, 4, 8, 15];
const read = (path: string) => readFileSync(join(ROOT, "bench/src", path), "utf8");

const files = {
  "passes.wgsl": read("passes.wgsl"),
  "wave.ron": `(textures: {"only": (
    size: D2(${SIDE}, ${SIDE}), format: Rg32Float, double_buffered: true, update: (steps: ${STEPS}),
    init: (material: (shader: "passes.wgsl", pass: "start")),
    material: (shader: "passes.wgsl", pass: "wave", params: {"keep": ${KEEP}}),
  )})`,
};
const code = `const SIDE = ${SIDE}; const KEEP = ${KEEP}; const DROP = 16.0;\n${read("baseline/passes.wgsl")}`;

type Contender = Pick<simtex.Simulation, "run"> & { read(): Promise<{ values: ArrayLike<number> }> };

/** Runs in the page. */
async function withSimtex(sources: Record<string, string>): Promise<Contender> {
  const { load } = (await import(new URL("simtex.js", location.href).href)) as typeof simtex;
  return load("wave.ron", { fetch: (url) => Promise.resolve(new Response(sources[url.pathname.slice(1)])) });
}

/** Runs in the page. */
async function byHand({ code, side, steps }: { code: string; side: number; steps: number }): Promise<Contender> {
  const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
  if (!device) throw new Error("there is no adapter");
  const [module, format, size] = [device.createShaderModule({ code }), "rg32float" as const, [side, side]];
  const pipelineOf = (entryPoint: string) =>
    device.createRenderPipeline({
      layout: "auto",
      vertex: { module, entryPoint: "everywhere" },
      fragment: { module, entryPoint, targets: [{ format }] },
    });
  const [start, wave] = [pipelineOf("start"), pipelineOf("wave")];
  const buffer = () => {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    const texture = device.createTexture({ size, format, usage });
    const view = texture.createView();
    const entries = [{ binding: 0, resource: view }];
    return { texture, view, reader: device.createBindGroup({ layout: wave.getBindGroupLayout(0), entries }) };
  };
  let [front, back] = [buffer(), buffer()];
  const submit = (pipeline: GPURenderPipeline, passes: number) => {
    const encoder = device.createCommandEncoder();
    for (let count = 0; count < passes; count++) {
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view: back.view, loadOp: "load", storeOp: "store" }],
      });
      pass.setPipeline(pipeline);
      if (pipeline === wave) pass.setBindGroup(0, front.reader);
      pass.draw(3);
      pass.end();
      [front, back] = [back, front];
    }
    device.queue.submit([encoder.finish()]);
  };
  submit(start, 1);
  return {
    async run(frames = 1) {
      for (let frame = 0; frame < frames; frame++) submit(wave, steps);
      await device.queue.onSubmittedWorkDone();
    },
    async read() {
      const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
      const [encoder, staging] = [device.createCommandEncoder(), device.createBuffer({ size: 8 * side * side, usage })];
      encoder.copyTextureToBuffer({ texture: front.texture }, { buffer: staging, bytesPerRow: 8 * side }, size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      return { values: new Float32Array(staging.getMappedRange()) };
    },
  };
}

/** Runs in the page. */
async function timeFrame(contender: Contender, frames: number): Promise<number> {
  const start = performance.now();
  await contender.run(frames);
  return (performance.now() - start) / frames;
}

const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? NaN;

const [{ server, url }, browser] = await Promise.all([serve(SITE, 0, "/"), launch()]);
try {
  const page = await browser.newPage();
  await page.goto(`${url}licenses.txt`);
  const ours = await page.evaluateHandle(withSimtex, files);
  const theirs = await page.evaluateHandle(byHand, { code, side: SIDE, steps: STEPS });
  const rounds: [number, number][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push([await ours.evaluate(timeFrame, FRAMES), await theirs.evaluate(timeFrame, FRAMES)]);
  }
  // The first round compiles the shaders.
  rounds.shift();
  const difference = await ours.evaluate(async (one, other) => {
    const [a, b] = [(await one.read()).values, (await other.read()).values];
    return Array.from(a).reduce((most, value, index) => Math.max(most, Math.abs(value - (b[index] ?? NaN))), 0);
  }, theirs);
  if (!(difference < 1e-3)) throw new Error(`the two differ by ${difference}`);
  const [own, hand] = [median(rounds.map(([time]) => time)), median(rounds.map(([, time]) => time))];
  const ratio = median(rounds.map(([a, b]) => a / b));
  console.log(`wave: simtex ${own.toFixed(1)} ms a frame, by hand ${hand.toFixed(1)} ms, ratio ${ratio.toFixed(2)}`);
} finally {
  await browser.close();
  server.close();
}
