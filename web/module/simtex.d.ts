/** Textures that simulate themselves, on WebGPU. `simtex.wasm` must lie beside `simtex.js`. */

/**
 * Fetches a scene with its effects, shaders and images, and runs no frame yet.
 *
 * It rejects with a {@link SimtexError} if there is no WebGPU, or the scene cannot be fetched or parsed.
 * Errors in shaders, images and settings come with the first frame.
 */
export function load(url: string | URL, options?: LoadOptions): Promise<Simulation>;

export interface LoadOptions {
  /** Shows the scene's output, stamps where the pointer drags, and fills its `Pointer` params. */
  canvas?: HTMLCanvasElement | null;
  /** Frames a second. Each frame advances the clock by 1/fps. The default is 60. */
  fps?: number;
  /** Stands in for `fetch`, for the scene and its files. */
  fetch?: (url: URL) => Promise<Response>;
  /** Told how much of the WebAssembly has arrived, from 0 to 1. */
  onprogress?: (share: number) => void;
  /** Told of each error, also of those that reject a promise. The default writes it under the canvas. */
  onerror?: (error: SimtexError) => void;
  /** Told of each likely mistake. The default is `console.warn`. */
  onwarning?: (warning: Problem) => void;
}

/** A running scene, on a device of its own. `run`, the reads, `edit` and `restart` take turns, in the order called. */
export interface Simulation {
  /** Runs so many frames as fast as the GPU can, and waits for them. It stops at the first with an error. */
  run(frames?: number): Promise<void>;
  /** A texture's texels, after any stamps that are waiting. The default is the scene's output. */
  read(texture?: string, options?: { mip?: number }): Promise<Texels>;
  /** A buffer's elements. The default is all of them. */
  readBuffer(buffer: string, options?: { first?: number; count?: number }): Promise<Elements>;

  /** Runs in real time. A slow GPU shows slow motion, and a hidden tab rests. */
  play(): void;
  pause(): void;
  readonly playing: boolean;
  /** How many frames have run since the start. */
  readonly frames: number;
  /** Starts anew. Params that were set stay. */
  restart(): Promise<void>;

  /**
   * Changes a param that the scene declares, or with `undefined` gives it the scene's value again. A name such as
   * `glow/strength` leads into an effect. It throws if there is no such param, or the value is of another kind.
   */
  set(param: string, value: Value | boolean | undefined): void;
  /** Sets the values of a preset, and resets the params that only its other presets give. */
  setPreset(preset: string): void;
  /** The params that the scene declares, and then those of its effects. */
  declared(): DeclaredParam[];
  /** The names of the scene's presets, and then of its effects'. */
  presets(): string[];

  /** Draws one zone into a texture, or with an effect's brush, in the next frame. */
  stamp(texture: string, zone: Zone): void;
  /** As `set`, for a param of a texture's or a buffer's material. `init` picks one of the two materials. */
  setParam(texture: string, name: string, value: Value | undefined, options?: { init?: boolean }): void;

  /** The name of the texture that the scene shows. */
  readonly output: string;
  /** The textures, in the order in which they run. Passes and brushes are known after the first frame. */
  textures(): TextureInfo[];
  /** The buffers, in the same order. */
  buffers(): BufferInfo[];
  /** The params that the shaders declare. They are known after the first frame. */
  params(): ParamInfo[];
  /** Shows a texture in a further canvas. */
  attach(canvas: HTMLCanvasElement, options?: ViewOptions): View;

  /** The scene and all that it uses, by their paths from the scene's folder. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /**
   * Hot reloads, with these files in place of the fetched ones and of any earlier edits. If the result has
   * errors, nothing changes and the last good version runs on.
   */
  edit(files: Record<string, string | Uint8Array>): Promise<{ errors: Problem[]; warnings: Problem[] }>;

  /** Stops, and frees the GPU's memory. Whatever is still waiting rejects. */
  free(): void;
}

export interface Texels {
  /** Layers, height, width and channels, as in an NPY file. Row 0 is on top. */
  shape: [number, number, number, number];
  values: Float32Array | Uint32Array | Int32Array;
}

export interface Elements {
  /** As the GPU stores them, with WGSL's padding. */
  bytes: Uint8Array;
  /** By names such as `place` and `arms[1].angle`. An element that is no struct has one member, `value`. */
  members: Record<string, Member>;
}

export interface Member {
  /** The number of elements, and then the member's own lengths: `[100, 3]` for a `vec3f`. */
  shape: number[];
  values: Float32Array | Uint32Array | Int32Array;
}

/** As in a scene file, in the texture's zone space. */
export interface Zone {
  center?: [number, number] | [number, number, number];
  size?: [number, number] | [number, number, number];
  rotation?: number;
  /** With `to` and `width`, a line in place of a rectangle. */
  from?: [number, number];
  to?: [number, number];
  width?: number;
  pass?: string;
  data?: number[];
  params?: Record<string, Value>;
  mip?: number;
  layer?: number;
  repeat?: number;
}

/** A scalar, a vector, a matrix as a list of columns, an array or a struct. */
export type Value = number | Value[] | { [member: string]: Value };

export interface TextureInfo {
  name: string;
  kind: "D2" | "Cube" | "D3" | "Array";
  /** Width, height, and the number of faces, slices or layers. */
  size: [number, number, number];
  format: string;
  mips: number;
  /** The choices for {@link ViewOptions.channels}. */
  channels: string[];
  passes: string[];
  /** What a drag on its picture stamps. */
  brush: { texture: string; pass: string } | null;
}

export interface BufferInfo {
  name: string;
  count: number;
}

export interface DeclaredParam {
  /** With its effect's in front, as in `glow/strength`. */
  name: string;
  kind: "Float" | "Int" | "Bool" | "Vector" | "Color" | "Pointer";
  doc: string;
  /** The least and the greatest number that make sense. */
  range: [number, number] | null;
  /** Names for the values of an `Int`. */
  choices: { name: string; value: number }[];
  /** A `Bool` is 0 or 1, and a colour is linear. */
  value: Value;
  /** What the scene starts it with. */
  original: Value;
  /** It has a value from `set` or `setPreset`. */
  tuned: boolean;
}

export interface ParamInfo {
  texture: string;
  name: string;
  /** It belongs to the material that initialises the texture. */
  init: boolean;
  /** It takes whole numbers only. */
  integer: boolean;
  value: Value;
  /** What the scene gives. */
  original: Value;
}

export interface ViewOptions {
  /** The default is the scene's output. */
  texture?: string;
  /** Such as `"RGB"` or `"A"`. */
  channels?: string;
  /** The face, slice or layer. */
  layer?: number;
  mip?: number;
  /** The values that show as black and white. By default it follows the values, unless they are colours. */
  range?: [number, number];
  /** The canvas gets a pixel for each texel, up to this many on its longer side. */
  maxSize?: number;
  /** Whether a drag stamps, and the pointer fills `Pointer` params. The default is true. */
  paint?: boolean;
}

export interface View {
  /** Replaces all the options. */
  show(options: ViewOptions): void;
  detach(): void;
}

/** An error or a warning. Its text may quote the scene, so show it as text and never as markup. */
export interface Problem {
  message: string;
  /** A key of {@link Simulation.files}, where the message names one. */
  file?: string;
  /** From 1. */
  line?: number;
}

/** Its message is simtex's own text for all its problems. */
export interface SimtexError extends Error {
  readonly problems: Problem[];
  /** Nothing more can run: the scene did not load, or the device was lost. */
  readonly fatal: boolean;
}

/** For `instanceof`. */
export const SimtexError: abstract new (...never: never[]) => SimtexError;
