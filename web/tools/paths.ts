// npm runs its scripts in `web`.

import { resolve } from "node:path";

export const ROOT = resolve("..");
export const SITE = resolve(ROOT, "out/web");
