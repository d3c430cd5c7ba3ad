import type { LineFigure, Series } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import type { Diagram, Frame } from "../../core/viewer.ts";
import { button, element } from "../page.ts";
import { FigureView } from "./figure.ts";
import { type Colouring, SpacetimeView } from "./spacetime.ts";

/** A run that is quicker than this is shown at this pace, so that the eye can follow. */
const PLAYING_MS = 6000;

/** An evolution while it runs: the spacetime diagram, and beside it one slice, which can be played or scrubbed. */
export class LiveView {
  readonly node: HTMLElement;
  private readonly diagram: Diagram;
  private readonly frames: Frame[] = [];
  private readonly spacetime: SpacetimeView;
  private readonly slice: FigureView;
  private readonly scrubber: HTMLInputElement;
  private readonly position = element("output");
  private readonly playButton = button("Pause", () => this.play(!this.playing), "small");

  private colouring: Colouring = "field";
  private peak = Number.MIN_VALUE;
  private finest = 0;
  private playing = true;
  private ended = false;
  /** Where the slice stands, and the farthest that the diagram has been uncovered. */
  private at: number;
  private uncovered: number;
  private lastTick: number | undefined;
  private scheduled = false;

  constructor(diagram: Diagram) {
    const [from, to] = diagram.across.range;
    this.diagram = diagram;
    this.at = this.uncovered = from;
    this.spacetime = new SpacetimeView(diagram, this.frames);
    this.slice = new FigureView(
      ...this.sliceFigure({ across: from, values: new Float32Array(2), levels: new Uint8Array(2) }),
    );
    this.scrubber = element("input", { type: "range", min: from, max: to, step: "any", "aria-label": "Slice" });
    this.scrubber.addEventListener("input", () => {
      this.at = this.scrubber.valueAsNumber;
      this.play(false);
    });

    const colourings = (["field", "levels"] as const).map((value) => {
      const radio = element("input", { type: "radio", name: "colouring", checked: value === this.colouring });
      radio.addEventListener("change", () => {
        this.colouring = value;
        this.schedule();
      });
      return element("label", { class: "check" }, radio, value);
    });
    const controls = [
      element("div", { class: "tools" }, this.playButton, this.scrubber, this.position),
      element("div", { class: "tools", role: "radiogroup", "aria-label": "Colour by" }, "Colour by", ...colourings),
    ];
    this.node = element(
      "section",
      { class: "live" },
      this.spacetime.node,
      element("div", {}, this.slice.node, ...controls),
    );
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.at = from + 0.75 * (to - from);
      this.play(false);
    }
  }

  add(frame: Frame): void {
    this.frames.push(frame);
    this.finest = Math.max(this.finest, ...frame.levels);
    for (const value of frame.values)
      if (Number.isFinite(value) && Math.abs(value) > this.peak) this.peak = Math.abs(value);
    this.schedule();
  }

  /** No more frames will come. */
  end(): void {
    this.ended = true;
    this.scrubber.max = String(this.frames.at(-1)?.across);
    this.schedule();
  }

  private play(playing: boolean): void {
    const last = this.frames.at(-1);
    if (playing && this.ended && last && this.at >= last.across) [this.at] = this.diagram.across.range;
    if (!playing) this.uncovered = Infinity;
    this.playing = playing;
    this.playButton.textContent = playing ? "Pause" : "Play";
    this.lastTick = undefined;
    this.schedule();
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame((time) => {
      this.scheduled = false;
      if (this.frames.length > 0 && this.node.isConnected) this.tick(time);
    });
  }

  private tick(time: number): void {
    const { frames, diagram } = this;
    const [from, to] = diagram.across.range;
    if (this.playing) {
      const latest = frames[frames.length - 1].across;
      const span = (this.ended ? latest : to) - from;
      this.at = Math.min(this.at + (span * (time - (this.lastTick ?? time))) / PLAYING_MS, latest);
      this.uncovered = Math.max(this.uncovered, this.at);
      this.lastTick = time;
      if (this.at < latest) this.schedule();
      else if (this.ended) this.play(false);
    }

    const indexAt = (place: number): number =>
      Math.max(
        0,
        frames.findLastIndex(({ across }) => across <= place),
      );
    const current = indexAt(this.at);
    this.spacetime.draw(this.colouring, indexAt(this.uncovered) + 1, current, this.peak);
    this.slice.update(...this.sliceFigure(frames[current]));
    this.scrubber.valueAsNumber = this.at;
    this.position.textContent = `${diagram.across.label} = ${short(Number(frames[current].across.toPrecision(4)))}`;
  }

  private sliceFigure({ values, levels }: Frame): [LineFigure, Series] {
    const { along, field } = this.diagram;
    const [from, to] = along.range;
    const value = Float64Array.from(values);
    const place = value.map((_, k) => from + ((to - from) * k) / (value.length - 1));
    const peak = this.peak > Number.MIN_VALUE ? this.peak : 1;
    const figure: LineFigure = {
      kind: "lines",
      title: "The marked slice",
      caption: "",
      series: "slice",
      x: { column: "place", label: along.label },
      y: { label: field, range: [-peak, peak] },
      lines: [{ column: "value", label: field }],
      levels: "level",
      finest: this.finest,
    };
    return [figure, { description: "", columns: { place, value, level: Float64Array.from(levels) } }];
  }
}
