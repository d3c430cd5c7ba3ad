import type { Request } from "../remote.ts";

// The entry holds no code that other chunks could import, since WebKit would then run it a second time.
addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  const [{ answer }, { services }] = await Promise.all([import("../remote.ts"), import("./services.ts")]);
  await answer(services, data);
});
