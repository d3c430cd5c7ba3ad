import { BONDI_DATASETS, isComplexDataset, METRIC_DATASETS, type WorldtubeLayout } from "../../core/worldtube.ts";
import { hdf5Bytes } from "../../io/hdf5.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { type Field, newField, viewPart } from "../../numerics/sphere/sphere.ts";
import type { Metric } from "../../physics/solutions/worldtubes.ts";
import { sampledMetric, worldtubeOfMetric } from "../../systems/extraction/analytic.ts";
import { newBondiData, SPINS, type WorldtubeOn } from "../../systems/extraction/worldtube.ts";
import { withArena } from "../../wasm/arena.ts";

// Worldtube files of exact solutions, as simulations write them, so that the reader is verified with the rest.

export interface SampleForm extends Pick<WorldtubeLayout, "form" | "lmax"> {
  /** Modes with m rising, as from the Einstein Toolkit, or falling, as from SpEC; or the values at the nodes. */
  readonly order: "rising" | "falling" | "nodal";
}

export type Tables = Record<string, { legend: string[]; rows: number[][] }>;

function labelledColumns(
  sphere: SpectralSphere,
  field: Field,
  name: string,
  spin: number,
  { form, order }: SampleForm,
): [string, number][] {
  const { lmax, row } = sphere;
  const columns: [string, number][] = [];
  if (order === "nodal") {
    for (let n = 0; n < sphere.points; n++) {
      if (n % row > lmax) continue;
      for (const part of isComplexDataset(name) ? ([0, 1] as const) : ([0] as const))
        columns.push([`Node ${columns.length}`, viewPart(sphere, field, part)[n]]);
    }
    return columns;
  }
  const modes = sphere.analyse(field, spin);
  const isHalf = form === "bondi" && !isComplexDataset(name);
  const prefix = order === "falling" ? `${name}_` : "";
  for (let l = 0; l <= lmax; l++) {
    for (let k = isHalf ? 0 : -l; k <= l; k++) {
      const m = order === "falling" && !isHalf ? -k : k;
      const { re, im } = modes.get(l, m);
      columns.push([`${prefix}Re(${l},${m})`, re]);
      if (!isHalf || m > 0) columns.push([`${prefix}Im(${l},${m})`, im]);
    }
  }
  return columns;
}

/** `open` gives what writes the datasets of the `sample`'s form at a time. */
function tabulate(
  open: (sphere: SpectralSphere) => (time: number) => readonly Field[],
  times: readonly number[],
  sample: SampleForm,
): Promise<Tables> {
  return withArena((arena) => {
    const sphere = new SpectralSphere(arena, sample.lmax);
    const isMetric = sample.form === "metric";
    const fieldsAt = open(sphere);
    const tables: Tables = {};
    for (const time of times) {
      const fields = fieldsAt(time);
      for (const [k, name] of (isMetric ? METRIC_DATASETS : BONDI_DATASETS).entries()) {
        const columns = labelledColumns(sphere, fields[k], name, isMetric ? 0 : Object.values(SPINS)[k], sample);
        tables[name] ??= { legend: ["time", ...columns.map(([label]) => label)], rows: [] };
        tables[name].rows.push([time, ...columns.map(([, value]) => value)]);
      }
    }
    return tables;
  });
}

export function sampleBondiTables(
  worldtubeOn: WorldtubeOn,
  times: readonly number[],
  sample: Omit<SampleForm, "form">,
): Promise<Tables> {
  function open(sphere: SpectralSphere): (time: number) => Field[] {
    const data = newBondiData(sphere);
    const worldtube = worldtubeOn(sphere);
    return (time) => {
      worldtube.write(data, time, 1);
      return Object.values(data);
    };
  }
  return tabulate(open, times, { ...sample, form: "bondi" });
}

export function sampleTables(
  metric: Metric,
  radius: number,
  times: readonly number[],
  sample: SampleForm,
): Promise<Tables> {
  if (sample.form === "bondi") return sampleBondiTables(worldtubeOfMetric(metric, radius), times, sample);
  function open(sphere: SpectralSphere): (time: number) => Field[] {
    const fields = METRIC_DATASETS.map(() => newField(sphere));
    const write = sampledMetric(metric, radius)(sphere);
    return (time) => {
      write(fields, time);
      return fields;
    };
  }
  return tabulate(open, times, sample);
}

export function worldtubeBytes(tables: Tables, precision: "single" | "double" = "double"): Promise<Uint8Array> {
  return hdf5Bytes((file) => {
    for (const [name, { legend, rows }] of Object.entries(tables)) {
      const dataset = file.create_dataset({
        name: `${name}.dat`,
        data: precision === "single" ? Float32Array.from(rows.flat()) : Float64Array.from(rows.flat()),
        shape: [rows.length, legend.length],
      });
      dataset.create_attribute("Legend", legend, null, "A");
    }
  });
}
