// simtex.js. `simtex.d.ts` says what it does; `crates/simtex_web` is its other half.

import { Player } from "../generated/simtex_web.js";
import { Caption } from "./caption.js";
import { SimtexError } from "./problems.js";
import { Source } from "./source.js";
import type * as api from "./simtex.js";
import { Simulation } from "./simulation.js";
import { openDevice } from "./wasm.js";

export { SimtexError };

export const load: typeof api.load = async (url, options = {}) => {
  const { canvas, fps = 60 } = options;
  const caption = canvas ? new Caption(canvas) : undefined;
  const onerror = options.onerror ?? caption?.show.bind(caption);
  const onwarning = options.onwarning ?? (({ message }) => console.warn(message));
  caption?.clear();
  let device, simulation;
  try {
    if (!(fps >= 1e-6 && fps <= 1e9)) {
      throw new Error(`fps is ${fps}; it must be a number from 0.000001 to 1000000000, such as 60`);
    }
    device = await openDevice(options.onprogress);
    const source = new Source(new URL(url, document.baseURI), options.fetch);
    const version = await source.open({});
    const player = new Player(device, version.project, fps);
    device = undefined;
    version.project.free();
    const onrecover = () => caption?.clear();
    simulation = new Simulation(player, source, version.files, { fps, onerror, onwarning, onrecover });
    if (canvas) simulation.attach(canvas);
    return simulation;
  } catch (cause) {
    device?.free();
    simulation?.free();
    const error = new SimtexError(SimtexError.problemsOf(cause), true);
    onerror?.(error);
    throw error;
  }
};
