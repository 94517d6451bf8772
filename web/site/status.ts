// The place where a page says that it is loading, or why it cannot run.

import { find, make } from "./dom.js";

const place = find("div", "status");
const bar = make("progress", { max: 1, ariaLabel: "Loading" });

export function showProgress(share: number): void {
  if (place.querySelector("pre")) return;
  bar.value = share;
  place.replaceChildren(make("p", {}, share < 1 ? "Loading simtex…" : "Compiling shaders…"), bar);
}

export function showFailure(thrown: unknown): void {
  const retry = make("button", { onclick: () => location.reload() }, "Try again");
  place.replaceChildren(make("pre", { role: "alert" }, messageOf(thrown)), retry);
}

export function clearProgress(): void {
  if (bar.isConnected) place.replaceChildren();
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
