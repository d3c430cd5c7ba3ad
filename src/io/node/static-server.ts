import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** The plain files under a folder, by the paths of their URLs. Links are not followed. */
function filesUnder(folder: string, prefix = "/"): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Buffer][] => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return filesUnder(path, `${prefix}${encodeURI(entry.name)}/`);
    return entry.isFile() ? [[prefix + encodeURI(entry.name), readFileSync(path)]] : [];
  });
}

/** Serves a folder on loopback. It is read once, so no request ever reaches the file system. Port 0 is any free one. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  const files = new Map(filesUnder(folder));
  const server = createServer(({ method, url = "" }, response) => {
    const path = url.replace(/\?.*/s, "").replace(/\/$/, "/index.html");
    const content = files.get(path);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!content) response.writeHead(404, { "content-type": TYPES[".txt"] }).end("Not found.\n");
    else response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" }).end(content);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
