// Colour maps are laid out in Oklab (Ottosson 2020), where equal steps look equal, so they are perceptually uniform.

export type Rgb = readonly [red: number, green: number, blue: number];

/** sRGB from 0 to 255, of a lightness, a chroma, and a hue in degrees. */
function fromOklch(L: number, chroma: number, hue: number): Rgb {
  const [a, b] = [Math.cos, Math.sin].map((part) => chroma * part((hue * Math.PI) / 180));
  const l = (L + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (L - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (L - 0.0894841775 * a - 1.291485548 * b) ** 3;
  const encoded = (linear: number): number => {
    const value = linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
    return Math.round(255 * Math.max(0, Math.min(value, 1)));
  };
  return [
    encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
    encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
    encoded(-0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s),
  ];
}

export function css(colour: Rgb): string {
  return `rgb(${colour.join(", ")})`;
}

/** From near the page's own colour at level 0, to the strongest at the finest. */
export function levelRgb(level: number, finest: number, dark: boolean): Rgb {
  const depth = level / Math.max(finest, 2);
  return dark
    ? fromOklch(0.28 + 0.54 * depth, 0.025 + 0.085 * depth, 265 - 65 * depth)
    : fromOklch(0.95 - 0.5 * depth, 0.015 + 0.115 * depth, 225 + 35 * depth);
}

/** For a value from −1 to 1: blue below zero and orange above, alike in lightness and chroma. */
export function signedRgb(value: number, dark: boolean): Rgb {
  const size = Math.min(Math.abs(value), 1);
  return fromOklch(dark ? 0.25 + 0.52 * size : 0.965 - 0.45 * size, 0.13 * size, value < 0 ? 248 : 48);
}

/** From the palette of Okabe and Ito, which readers with a colour-vision deficiency can tell apart. */
const LINE_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8c8c8c", "#a89b1c"];

/** On a dark page the two blues change places. */
export function lineColour(index: number, dark: boolean): string {
  const at = index % LINE_COLOURS.length;
  return LINE_COLOURS[dark && (at === 0 || at === 5) ? 5 - at : at];
}

export const SLICE_COLOUR = "#e0457b";
