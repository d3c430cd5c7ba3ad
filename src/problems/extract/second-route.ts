import { mapValues } from "../../core/collections.ts";
import { errorAsValue, modeColumns, type Solution, type SpinMode } from "../../core/result.ts";
import { measurePeak } from "../../methods/observation.ts";
import { unpackModes } from "../../methods/scri-recorder.ts";
import type { Extraction } from "../../systems/extraction/waveform.ts";

function addModes(first: readonly SpinMode[], second: readonly SpinMode[], sign: number): SpinMode[] {
  return first.map(({ l, m, re, im }, n) => ({
    l,
    m,
    re: re.map((part, row) => part + sign * second[n].re[row]),
    im: im.map((part, row) => part + sign * second[n].im[row]),
  }));
}

/** The news and Ψ4 from the geometry of scri, and how far they are from the derivatives of the strain. */
export function presentSecondRoute(
  { direct }: Extraction,
  time: Float64Array,
  usual: Record<"news" | "psi4", readonly SpinMode[]>,
): { values: Partial<Record<"newsGap" | "psi4Gap", Solution["values"][string]>>; series: Solution["series"] } {
  if (!direct) return { values: {}, series: {} };
  const sampling = { lmax: usual.news[usual.news.length - 1].l };
  const found = {
    news: unpackModes(direct[0].rows, sampling, 0),
    psi4: addModes(unpackModes(direct[1].rows, sampling, 1), unpackModes(direct[2].rows, sampling, 0), 1),
  };
  const gaps = mapValues(found, (modes, name) =>
    errorAsValue(Math.max(...addModes(modes, usual[name], -1).map(measurePeak))),
  );
  return {
    values: { newsGap: gaps.news, psi4Gap: gaps.psi4 },
    series: {
      directNews: {
        description: "The modes of the news, from the geometry of scri.",
        columns: modeColumns(time, found.news),
      },
      directPsi4: {
        description: "The modes of r Psi4, from the curvature at scri.",
        columns: modeColumns(time, found.psi4),
      },
    },
  };
}
