// Play, pause, step and restart, and the frame counter.

import type { Simulation } from "simtex";
import { find } from "./dom.js";

const COUNT_MILLISECONDS = 500;

export function connectTransport(simulation: Simulation): void {
  const toggle = find("button", "play");
  const setPlaying = (playing: boolean) => {
    if (playing) simulation.play();
    else simulation.pause();
    toggle.textContent = playing ? "Pause" : "Play";
  };
  // `onerror` has shown the error.
  const runOne = () => simulation.run(1).catch(() => undefined);
  toggle.onclick = () => setPlaying(!simulation.playing);
  find("button", "step").onclick = () => {
    setPlaying(false);
    void runOne();
  };
  find("button", "restart").onclick = () => void simulation.restart().then(runOne);

  let last = { frames: simulation.frames, time: performance.now() };
  setInterval(() => {
    const now = { frames: simulation.frames, time: performance.now() };
    const fps = Math.max((1000 * (now.frames - last.frames)) / (now.time - last.time), 0);
    find("span", "clock").textContent = `frame ${now.frames}${simulation.playing ? ` · ${fps.toFixed(0)} fps` : ""}`;
    last = now;
  }, COUNT_MILLISECONDS);
  setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  find("fieldset", "controls").disabled = false;
}
