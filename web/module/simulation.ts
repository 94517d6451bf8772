// The object that `load` gives.

import { Player, type Project, type Values } from "../generated/simtex_web.js";
import { Engine } from "./engine.js";
import { Pace } from "./pace.js";
import { type Files, locate, SimtexError } from "./problems.js";
import type * as api from "./simtex.js";
import type { Edits, Source } from "./source.js";
import { View } from "./view.js";
import { openDevice } from "./wasm.js";

/** The page may be so many redraws ahead of the GPU. */
const REDRAWS_IN_FLIGHT = 2;

interface Settings {
  fps: number;
  onerror: ((error: SimtexError) => void) | undefined;
  onwarning: (warning: api.Problem) => void;
  /** An edit or a restart has put earlier errors behind it. */
  onrecover: () => void;
}

export class Simulation implements api.Simulation {
  readonly #engine: Engine;
  readonly #source: Source;
  readonly #settings: Settings;
  readonly #views = new Set<View>();
  /** Set while it plays. */
  #pace: Pace | undefined;
  #turns: Promise<unknown> = Promise.resolve();
  #isRunning = false;
  #isRedrawRequested = false;
  #inFlight = 0;
  #wasBehind = false;

  constructor(player: Player, source: Source, files: Files, settings: Settings) {
    this.#engine = new Engine(player, files, settings.onwarning);
    this.#source = source;
    this.#settings = settings;
    void this.#engine.watch((error) => {
      this.pause();
      this.#report(error);
    });
  }

  get playing(): boolean {
    return this.#pace !== undefined;
  }

  get frames(): number {
    return this.#engine.frames;
  }

  get output(): string {
    return this.#engine.player.output() ?? "";
  }

  get files(): Files {
    return this.#engine.files;
  }

  run(frames = 1): Promise<void> {
    return this.#takeTurn(async () => {
      if (!Number.isSafeInteger(frames) || frames < 0) {
        throw new RangeError(`cannot run ${frames} frames; give a whole number, 0 or more`);
      }
      this.#isRunning = true;
      try {
        await this.#engine.run(frames);
      } finally {
        this.#isRunning = false;
        if (this.#engine.isAlive) this.#draw();
        if (this.playing) this.#requestRedraw();
      }
    });
  }

  read(texture?: string, { mip = 0 } = {}): Promise<api.Texels> {
    return this.#takeTurn(async () => {
      const [engine, name] = [this.#engine, texture ?? this.output];
      const taken = await engine.collect(engine.player.read(name, mip), (own) => engine.player.takeValues(own));
      if (!taken) throw this.#notRunning(`texture "${name}"`);
      return unwrap(taken) as api.Texels;
    });
  }

  readBuffer(buffer: string, { first = 0, count }: { first?: number; count?: number } = {}): Promise<api.Elements> {
    return this.#takeTurn(async () => {
      for (const number of [first, count ?? 0]) {
        if (number >>> 0 !== number)
          throw new RangeError(`${number} is no index or count; give a whole number, 0 or more`);
      }
      const engine = this.#engine;
      const ticket = engine.player.readBuffer(buffer, first, count);
      const taken = await engine.collect(ticket, (own) => engine.player.takeRecords(own));
      if (!taken) throw this.#notRunning(`buffer "${buffer}"`);
      const { bytes, names, members } = taken;
      taken.free();
      return { bytes, members: Object.fromEntries(members.map((member, at) => [names[at] ?? "", unwrap(member)])) };
    });
  }

  play(): void {
    if (!this.#engine.isAlive) return;
    this.#pace ??= new Pace(this.#settings.fps);
    this.#requestRedraw();
  }

  pause(): void {
    this.#pace = undefined;
  }

  restart(): Promise<void> {
    return this.#takeTurn(() => {
      this.#engine.player.rewind();
      this.#engine.frames = 0;
      this.#settings.onrecover();
      this.#requestRedraw();
    });
  }

  stamp(texture: string, zone: api.Zone): void {
    this.#engine.player.stamp(texture, JSON.stringify(zone, refuseNonFinite));
    this.#requestRedraw();
  }

  setParam(texture: string, name: string, value: api.Value | undefined, options: { init?: boolean } = {}): void {
    const json = value === undefined ? undefined : JSON.stringify(value, refuseNonFinite);
    this.#engine.player.setParam(texture, name, json, options.init);
    this.#requestRedraw();
  }

  set(param: string, value: api.Value | boolean | undefined): void {
    const plain = typeof value === "boolean" ? Number(value) : value;
    this.#engine.player.set(param, plain === undefined ? undefined : JSON.stringify(plain, refuseNonFinite));
    this.#requestRedraw();
  }

  setPreset(preset: string): void {
    this.#engine.player.setPreset(preset);
    this.#requestRedraw();
  }

  declared(): api.DeclaredParam[] {
    return JSON.parse(this.#engine.player.declared()) as api.DeclaredParam[];
  }

  presets(): string[] {
    return this.#engine.player.presets();
  }

  textures(): api.TextureInfo[] {
    return JSON.parse(this.#engine.player.textures()) as api.TextureInfo[];
  }

  buffers(): api.BufferInfo[] {
    return JSON.parse(this.#engine.player.buffers()) as api.BufferInfo[];
  }

  params(): api.ParamInfo[] {
    return JSON.parse(this.#engine.player.params()) as api.ParamInfo[];
  }

  attach(canvas: HTMLCanvasElement, options: api.ViewOptions = {}): api.View {
    const owner = { invalidate: () => this.#requestRedraw(), forget: (view: View) => this.#views.delete(view) };
    const view = new View(this.#engine, canvas, owner);
    this.#views.add(view);
    view.show(options);
    return view;
  }

  edit(edits: Edits): ReturnType<api.Simulation["edit"]> {
    return this.#takeTurn(async () => {
      let version;
      try {
        version = await this.#source.open(edits);
        const { project, files, errors, warnings } = version;
        if (errors.length > 0) return { errors, warnings };
        await this.#rehearse(project, files);
        this.#engine.files = files;
        this.#settings.onrecover();
        this.#requestRedraw();
        return { errors: locate(this.#engine.player.reload(project), files), warnings };
      } catch (thrown) {
        if (!this.#engine.isAlive) throw thrown;
        return { errors: SimtexError.problemsOf(thrown), warnings: version?.warnings ?? [] };
      } finally {
        version?.project.free();
      }
    });
  }

  free(): void {
    this.pause();
    for (const view of this.#views) view.detach();
    this.#engine.free();
  }

  /** A browser refuses a shader or a texture only after it has been used. So a new version runs elsewhere first. */
  async #rehearse(project: Project, files: Files): Promise<void> {
    const engine = new Engine(new Player(await openDevice(), project, this.#settings.fps), files);
    try {
      await engine.run(1);
    } finally {
      engine.free();
    }
  }

  #takeTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const done = this.#turns.then(work);
    this.#turns = done.catch((thrown: unknown) => {
      if (thrown instanceof SimtexError && !thrown.fatal) this.#settings.onerror?.(thrown);
    });
    // A promise of its own, so that the browser still complains if the caller ignores a rejection.
    return done.then((result) => result);
  }

  #notRunning(what: string): SimtexError {
    const errors = [...this.#engine.player.errors(), `${what} is not running, so it cannot be read`];
    return new SimtexError(locate(errors, this.files));
  }

  /** For an error that no promise carries. */
  #report(thrown: unknown): void {
    const error = thrown instanceof SimtexError ? thrown : new SimtexError(SimtexError.problemsOf(thrown));
    (this.#settings.onerror ?? console.error)(error);
  }

  #requestRedraw(): void {
    if (this.#isRedrawRequested || (!this.playing && this.#views.size === 0)) return;
    this.#isRedrawRequested = true;
    // A hidden tab gets no animation frames, and so does no work.
    requestAnimationFrame((now) => {
      this.#isRedrawRequested = false;
      if (this.#engine.isAlive && !this.#isRunning) this.#redraw(now);
    });
  }

  #redraw(now: number): void {
    if (this.playing || this.#inFlight >= REDRAWS_IN_FLIGHT) this.#requestRedraw();
    if (this.#inFlight >= REDRAWS_IN_FLIGHT) {
      this.#wasBehind = true;
      return;
    }
    const frames = this.#pace?.framesDue(now, this.#wasBehind);
    this.#wasBehind = false;
    // Before the first frame a paused one would initialise the textures, ahead of any params still to be set.
    if (frames === 0 || (frames === undefined && this.frames === 0)) return;
    try {
      if (frames === undefined) this.#engine.player.redrawTouched();
      for (let frame = 0; frame < (frames ?? 1); frame++) this.#engine.step(frames === undefined);
    } catch (thrown) {
      this.#report(thrown);
    }
    if (!this.#engine.isAlive) return;
    this.#draw();
    this.#inFlight += 1;
    void this.#engine.idle().then(() => (this.#inFlight -= 1));
  }

  #draw(): void {
    for (const view of this.#views) {
      Promise.all([view.draw(), view.survey()]).catch((thrown: unknown) => {
        if (this.#engine.isAlive) this.#report(thrown);
      });
    }
  }
}

/** Takes them out of the WebAssembly's keeping. */
function unwrap(taken: Values): api.Member {
  const plain = { shape: [...taken.shape], values: taken.array as api.Member["values"] };
  taken.free();
  return plain;
}

/** JSON would turn them into `null`, which means "left out". */
function refuseNonFinite(_key: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError(`${value} is not a finite number`);
  return ArrayBuffer.isView(value) ? Array.from(value as Float32Array) : value;
}
