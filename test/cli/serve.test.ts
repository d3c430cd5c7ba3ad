import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { nullcone, start } from "../support/helpers.ts";

/** With the path exactly as it is written, which fetch would tidy. */
async function statusOf(port, path, method = "GET") {
  const [response] = await once(request({ host: "127.0.0.1", port, path, method, agent: false }).end(), "response");
  return response.resume().statusCode;
}

test("serve gives out the built page on loopback, and nothing else", async () => {
  const { child, ended } = start("serve --port 0");
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(child.stdout, "data"));
  for (const path of ["/", "/index.html?x=1", "/licences.txt"]) expect(await statusOf(port, path), path).toBe(200);
  const outside = ["/../index.js", "/%2e%2e/index.js", "/..%2findex.js", "/..\\index.js", "/../../package.json"];
  for (const path of [...outside, "/assets", "/assets/", "/%", "/index.html%00"]) {
    expect(await statusOf(port, path), path).toBe(404);
  }
  expect(await statusOf(port, "/", "POST")).toBe(405);

  expect(nullcone(`serve --port ${port}`)).toMatchObject({ status: 2, stderr: expect.stringContaining("in use") });
  expect(nullcone("serve --port http")).toMatchObject({ status: 2, stderr: expect.stringContaining("0 to 65535") });
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});
