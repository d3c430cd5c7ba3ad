// An evolution as it is shown while it runs: slice after slice, in a spacetime diagram.

/** A point of the diagram, or a displacement in it. */
export type Place = readonly [x: number, t: number];

export interface Extent {
  readonly label: string;
  readonly range: readonly [number, number];
}

/** A coordinate of the grid. Raising it by 1 moves an event by `direction`. */
export interface GridCoordinate extends Extent {
  readonly direction: Place;
}

export interface Diagram {
  readonly x: Extent;
  readonly t: Extent;
  /** Where both coordinates of the grid are 0. */
  readonly origin: Place;
  /** The coordinate that is constant on a slice, and the one that runs along it. */
  readonly across: GridCoordinate;
  readonly along: GridCoordinate;
  /** What the frames hold. */
  readonly field: string;
  readonly worldline: { readonly label: string; readonly events: readonly Place[] };
}

/** One slice, sampled evenly over the whole range of `along`. Where the slice does not reach, the value is NaN. */
export interface Frame {
  readonly across: number;
  readonly values: Float32Array;
  /** The finest level near each sample. */
  readonly levels: Uint8Array;
}

export interface Viewer {
  /** An evolution begins. Its frames follow in order. */
  open(diagram: Diagram): void;
  show(frame: Frame): void;
}
