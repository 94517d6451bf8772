// A player, with the waiting that a browser needs: for the GPU, for texels, and for errors that come late.

import type { Player, Ticket } from "../generated/simtex_web.js";
import { type Files, locate, SimtexError } from "./problems.js";
import type { Problem } from "./simtex.js";

/** `run` lets the page breathe, and the GPU catch up, after so many frames or milliseconds. */
const BATCH_FRAMES = 8;
const BATCH_MILLISECONDS = 8;
/** The time between two polls while the GPU is waited for. Browsers run no repeating timer faster. */
const POLL_MILLISECONDS = 4;
/** How Chromium, Firefox and Safari refuse work because something in it was refused before. */
const FOLLOW_UP = /due to a previous error|\bis (invalid|not valid)\b/;

export class Engine {
  frames = 0;
  #player: Player | undefined;
  #end: SimtexError | undefined;

  constructor(
    player: Player,
    public files: Files,
    private readonly onwarning?: (warning: Problem) => void,
  ) {
    this.#player = player;
  }

  /** It throws once the player has been freed or has lost its device, so get it anew after each `await`. */
  get player(): Player {
    if (this.#end) throw this.#end;
    if (!this.#player) throw new SimtexError([{ message: "the simulation has been freed" }], true);
    return this.#player;
  }

  get isAlive(): boolean {
    return this.#player !== undefined && !this.#end;
  }

  /** Calls back if the device is lost, but not when it is freed. */
  async watch(onloss: (error: SimtexError) => void): Promise<void> {
    await this.player.lost();
    if (!this.isAlive) return;
    const told = this.player.step(true).filter((message) => message.includes("lost"));
    const message = told[0] ?? "the GPU device was lost; start again with a new one";
    this.#end = new SimtexError([{ message }], true);
    onloss(this.#end);
  }

  /** Throws the frame's new errors. */
  step(paused: boolean): void {
    const errors = this.player.step(paused);
    if (!paused) this.frames += 1;
    for (const warning of locate(this.player.takeWarnings(), this.files)) this.onwarning?.(warning);
    this.#raise(errors);
  }

  /** Resolves when the GPU has done all that it has been given. Left alone, Firefox would look only every 100 ms. */
  async idle(): Promise<void> {
    const done = this.player.idle();
    const timer = setInterval(() => this.#player?.poll(), POLL_MILLISECONDS);
    await done;
    clearInterval(timer);
  }

  async run(frames: number): Promise<void> {
    let previous: Promise<unknown> | undefined;
    for (let left = frames; left > 0;) {
      const until = performance.now() + BATCH_MILLISECONDS;
      for (let count = 0; count < BATCH_FRAMES && left > 0 && (count === 0 || performance.now() < until); count++) {
        this.step(false);
        left -= 1;
      }
      // The GPU has this batch to work on while the one before is waited for.
      const batch = this.idle();
      await previous;
      previous = batch;
    }
    await previous;
    this.step(true);
    this.#raise(this.player.errors());
  }

  /** Runs paused frames until `take` has the ticket's texels. Nothing if its texture stops first. */
  async collect<T>(ticket: Ticket | undefined, take: (ticket: Ticket) => T | undefined): Promise<T | undefined> {
    try {
      while (ticket) {
        this.step(true);
        const taken = take(ticket);
        if (taken !== undefined) return taken;
        if (!this.player.isAwaited(ticket)) break;
        await this.idle();
      }
      return undefined;
    } finally {
      ticket?.free();
    }
  }

  free(): void {
    this.#player?.free();
    this.#player = this.#end = undefined;
  }

  #raise(errors: string[]): void {
    if (errors.length === 0) return;
    // One object that the browser refuses makes it refuse all that uses it, for as long as the news is on its way.
    const causes = errors.filter((error) => !FOLLOW_UP.test(error));
    const told = [causes, this.player.errors()].find((list) => list.length > 0) ?? errors;
    throw new SimtexError(locate(told, this.files));
  }
}
