/** Quads in one instance. One for each instance would leave most of the GPU's lanes idle. */
export const QUADS = 1024;

/** A run of many sprites, none more than this many device pixels across, is drawn with one triangle each. */
export const SPECK = 6;

/** The fewest visible sprites that a run is drawn as specks for. Shorter runs have simpler shaders. */
export const MANY_SPECKS = 8192;

/** The indices of one instance of quads, then of one of lone triangles, which a vertex shader knows by their higher numbers. */
export function quadIndices(): Uint16Array<ArrayBuffer> {
  const quads = Array.from({ length: QUADS }, (_, quad) => [0, 1, 2, 2, 1, 3].map((corner) => 4 * quad + corner));
  const triangles = quads.map((quad) => quad.slice(0, 3).map((index) => 4 * QUADS + index));
  return new Uint16Array([...quads, ...triangles].flat());
}
