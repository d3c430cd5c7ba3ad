import { answer, type Request } from "../../src/web/remote.ts";
import { services } from "./services.ts";

addEventListener("message", ({ data }: MessageEvent<Request>) => answer(services, data));
