// Loads the WebAssembly, once for the page, and opens devices.

import init, { Device } from "../generated/simtex_web.js";

/** The build fills these in. A server that compresses the file does not tell its size. */
declare const WASM_BYTES: number;
declare const WASM_HASH: string;

type Listener = (share: number) => void;

const listeners = new Set<Listener>();
let loading: Promise<void> | undefined;

export async function openDevice(onprogress?: Listener): Promise<Device> {
  if (!isSecureContext) {
    throw new Error("WebGPU needs a page that is served over HTTPS, or from localhost.");
  }
  if (!(navigator as Partial<Navigator>).gpu) {
    throw new Error("This browser has no WebGPU, which simtex needs. Try a recent Chrome, Edge, Firefox or Safari.");
  }
  if (onprogress) listeners.add(onprogress);
  try {
    await (loading ??= download());
  } catch (error) {
    loading = undefined;
    throw error;
  } finally {
    if (onprogress) listeners.delete(onprogress);
  }
  onprogress?.(1);
  return Device.open();
}

async function download(): Promise<void> {
  // The hash keeps a cache from pairing this script with another build's file.
  const url = new URL(`simtex.wasm?${WASM_HASH}`, import.meta.url);
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      received += chunk.length;
      for (const listener of listeners) listener(Math.min(received / WASM_BYTES, 1));
      stream.enqueue(chunk);
    },
  });
  try {
    const { ok, status, body } = await fetch(url);
    if (!ok || !body) throw new Error(`the server answered ${status}`);
    // With a type of our own it compiles as it arrives, whatever the server calls it.
    const headers = { "content-type": "application/wasm" };
    await init({ module_or_path: new Response(body.pipeThrough(counter), { headers }) });
  } catch (cause) {
    throw new Error(`cannot load ${url.pathname}: ${cause instanceof Error ? cause.message : String(cause)}`, {
      cause,
    });
  }
}
