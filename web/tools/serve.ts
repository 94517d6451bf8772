import { SITE } from "./paths.js";
import { serve } from "./server.js";

const port = Number(process.env.PORT ?? 8000);
try {
  console.log(`Serving ${(await serve(SITE, port, "/")).url}  Stop with Ctrl-C.`);
} catch (error) {
  console.error(`Cannot serve on port ${port}: ${String(error)}. Set PORT to another.`);
  process.exitCode = 1;
}
