/** What the overlay needs of a map, whichever library it is from. */
export interface MapAdapter {
  /** Puts the canvas above the map's own picture, and beneath its markers and controls. */
  attach(canvas: HTMLCanvasElement): void;
  /** Fits the canvas to the map, and gives the camera's matrix for what that shows now. Undefined if it has no area. It throws for a map that is not flat. */
  fit(canvas: HTMLCanvasElement): number[] | undefined;
  /** `onView` is called whenever the map may show something else, before that is painted. Returns the function that ends it. */
  listen(canvas: HTMLCanvasElement, onView: () => void, onRemove: () => void): () => void;
}

export const REMOVED = 'This map has been removed. Give mapOverlay one that is on the page.';

export interface Evented {
  on(type: string, listener: (event: never) => void): unknown;
  off(type: string, listener: (event: never) => void): unknown;
}

export function listenTo(map: Evented, listeners: Record<string, (event: never) => void>): () => void {
  for (const [type, listener] of Object.entries(listeners)) map.on(type, listener);
  return () => Object.entries(listeners).forEach(([type, listener]) => map.off(type, listener));
}

/** A camera's matrix, from three rows that take (x, y, 1) to CSS pixels across, pixels down, and a depth to divide both by. */
export function toClipSpace([across, down, depth]: readonly number[][], width: number, height: number): number[] {
  const [x, y, one] = [0, 1, 2].map((at) => [
    (2 * across[at]) / width - depth[at],
    depth[at] - (2 * down[at]) / height,
    0,
    depth[at],
  ]);
  return [...x, ...y, 0, 0, 1, 0, ...one];
}
