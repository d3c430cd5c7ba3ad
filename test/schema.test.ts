import { expect, test } from "vitest";
import { z } from "zod";
import { FORMAT } from "../src/core/result.ts";
import { describe } from "../src/problems/parameters.ts";
import { registry } from "../src/problems/registry.ts";

/** A number in quotes, or a sweep's range. */
const NUMERIC_TEXT = { type: "string", pattern: "^[-+0-9.eEdDx/: ]+$" };

const TEXTS = { formula: { type: ["string", "number"] }, files: { type: "string" } };

function schemaOf(type) {
  const { kind, help, expected, default: value } = describe(type);
  const { $schema, default: _, ...own } = TEXTS[kind] ?? z.toJSONSchema(type);
  const single = kind === "number" ? [own, NUMERIC_TEXT] : [own];
  return { description: `${help}: ${expected}`, default: value, anyOf: [...single, { type: "array" }] };
}

test("the JSON Schema for editors follows the problems (npx vitest run test/schema -u rewrites it)", async () => {
  const branches = [];
  for (const entry of registry) {
    const { shape } = (await entry.load()).problem.schema;
    const parameters = Object.entries(shape).map(([key, type]) => [key, schemaOf(type)]);
    const properties = { $schema: {}, format: { const: FORMAT }, problem: { const: entry.name } };
    branches.push({
      description: entry.summary,
      properties: { ...properties, ...Object.fromEntries(parameters) },
      additionalProperties: false,
    });
  }
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A nullcone problem file",
    type: "object",
    required: ["problem"],
    properties: { problem: { enum: registry.map(({ name }) => name) } },
    oneOf: branches,
  };
  await expect(`${JSON.stringify(schema, null, 1)}\n`).toMatchFileSnapshot("../problem.schema.json");
});
