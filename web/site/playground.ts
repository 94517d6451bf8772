// The playground's page: which scene it shows, where the draft is kept, and the buttons at the top.

import { catalog } from "./catalog.js";
import { find, make } from "./dom.js";
import { download } from "./download.js";
import { type Draft, fromLink, isEmpty, isFileName, recall, remember, toLink } from "./draft.js";
import { messageOf, showFailure } from "./status.js";
import { Workbench } from "./workbench.js";

const NOTICE_MILLISECONDS = 8000;
/** Safari allows a hundred changes to the address in ten seconds. */
const ADDRESS_MILLISECONDS = 200;

const address = new URLSearchParams(location.hash.slice(1));
const [wanted, linked] = [address.get("scene"), address.get("edits")];
const entry = catalog.scenes.find(({ name }) => name === wanted) ?? catalog.scenes[0];
const timers = { notice: 0, address: 0 };

function notify(text: string): void {
  const notice = Object.assign(find("span", "notice"), { textContent: text, title: text });
  clearTimeout(timers.notice);
  timers.notice = window.setTimeout(() => (notice.textContent = ""), NOTICE_MILLISECONDS);
}

function openDraft(): Draft {
  if (wanted !== null && wanted !== entry.name) notify(`There is no scene “${wanted}”. This is ${entry.title}.`);
  try {
    return linked === null ? recall(entry.name) : fromLink(linked);
  } catch (thrown) {
    notify(messageOf(thrown));
    return { files: new Map(), params: [] };
  }
}

/** Edits to a shared scene stay in the address, and leave the visitor's own draft of it alone. */
function keepDraft(): void {
  find("button", "revert").disabled = isEmpty(draft);
  try {
    if (linked === null) return remember(entry.name, draft);
    const link = toLink(entry.name, draft);
    clearTimeout(timers.address);
    timers.address = window.setTimeout(() => history.replaceState(null, "", link), ADDRESS_MILLISECONDS);
  } catch {
    notify("This browser cannot keep your edits. Download them before you leave.");
  }
}

async function share(): Promise<void> {
  const link = toLink(entry.name, draft);
  try {
    await navigator.clipboard.writeText(link);
    notify("Copied a link with your edits.");
  } catch {
    prompt("Copy this link:", link);
  }
}

function revert(): void {
  if (!confirm(`Throw away your edits to ${entry.title}?`)) return;
  draft.files.clear();
  draft.params = [];
  clearTimeout(timers.address);
  if (linked === null) keepDraft();
  else history.replaceState(null, "", toLink(entry.name, draft));
  location.reload();
}

function addFile(): void {
  const path = prompt("Name of the new shader or scene:", "mine.wgsl");
  if (path === null) return;
  if (!isFileName(path)) return notify("Give a name such as mine.wgsl or mine.ron.");
  workbench.editor.add(path, "");
  workbench.editor.open(path, 1);
}

const draft = openDraft();
const workbench = new Workbench(entry.name, draft, keepDraft);
const menu = find("select", "scene");
menu.append(...catalog.scenes.map(({ name, title }) => make("option", { value: name }, title)));
menu.value = entry.name;
menu.onchange = () => (location.hash = new URLSearchParams({ scene: menu.value }).toString());
addEventListener("hashchange", () => location.reload());
document.title = `${entry.title} · simtex playground`;
find("button", "revert").disabled = isEmpty(draft);
find("button", "revert").onclick = revert;
find("button", "share").onclick = () => void share().catch((thrown: unknown) => notify(messageOf(thrown)));
find("button", "download").onclick = () => download(entry.name, workbench.files());
find("button", "add").onclick = addFile;

// For the browser's console, and for tests.
Object.defineProperty(window, "simulation", { get: () => workbench.simulation });
workbench.start().catch(showFailure);
