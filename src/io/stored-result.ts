import { z } from "zod";
import { type Figure, MAP_COLUMNS, type Series } from "../core/result.ts";
import { quoted } from "../core/text.ts";

// The shapes of result.json and figures.json, which people may edit before they draw a run again.

const texts = z.array(z.string());
const pair = z.tuple([z.number(), z.number()]);
const axis = z.object({ label: z.string(), log: z.boolean().optional(), range: pair.optional() });
const boundedAxis = axis.extend({ range: pair });
const figureBase = z.object({ title: z.string(), caption: z.string(), series: z.string() });

const figure = z.discriminatedUnion("kind", [
  figureBase.extend({
    kind: z.literal("lines"),
    x: axis.extend({ column: z.string() }),
    y: axis,
    lines: z.array(z.object({ column: z.string(), label: z.string() })),
  }),
  figureBase.extend({ kind: z.literal("nullMap"), size: z.number(), worldline: z.array(pair) }),
  figureBase.extend({ kind: z.literal("levelMap"), x: boundedAxis, y: boundedAxis }),
  figureBase.extend({
    kind: z.literal("field"),
    column: z.string(),
    x: boundedAxis,
    y: boundedAxis,
    aspect: z.number().positive().optional(),
  }),
  figureBase.extend({ kind: z.literal("orbit") }),
]);

const storedFigures = z.object({
  title: z.string(),
  labels: z.record(z.string(), z.string()),
  conventions: texts,
  figures: z.array(figure),
});

const storedResult = z.object({
  problem: z.string(),
  parameters: z.record(z.string(), z.unknown()),
  values: z.record(z.string(), z.object({ value: z.number().nullable(), error: z.number().nullable() })),
  tables: z.record(z.string(), z.array(z.record(z.string(), z.unknown()))),
  notes: texts,
  warnings: texts,
  cost: z.object({ seconds: z.number() }),
});

/** The content as it is, or an error that names the first place where it lacks the shape. */
function checkShape<Content>(shape: z.ZodType, content: Content): Content {
  const [issue] = shape.safeParse(content).error?.issues ?? [];
  if (issue) throw new Error(`${z.core.toDotPath(issue.path)} is wrong (${issue.message})`);
  return content;
}

export function checkStoredFigures<Content>(content: Content): Content {
  return checkShape(storedFigures, content);
}

export function checkStoredResult<Content>(content: Content): Content {
  return checkShape(storedResult, content);
}

/** The columns of its series that a figure names. */
function drawnColumns(drawn: Figure): readonly string[] {
  if (drawn.kind === "lines") return [drawn.x, ...drawn.lines].map(({ column }) => column).concat(drawn.levels ?? []);
  if (drawn.kind === "field") return [drawn.column];
  return drawn.kind === "levelMap" ? MAP_COLUMNS : [];
}

/** What a figure draws that the series from `file` cannot give, if anything. */
export function findMismatch(drawn: Figure, { columns }: Series, file: string): string | undefined {
  const missing = drawnColumns(drawn).find((column) => !Object.hasOwn(columns, column));
  if (missing !== undefined) return `the column ${quoted(missing)}, which ${file} does not have`;
  if (drawn.kind !== "field") return undefined;
  const { length } = columns[drawn.column];
  const isSquare = length > 0 && Number.isInteger(Math.sqrt(length));
  return isSquare ? undefined : `a square of pixels, which the ${length} rows of ${file} do not fill`;
}
