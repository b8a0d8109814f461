/** The sizes past which Leveret refuses a call. */
export const limits = Object.freeze({
  /** Sprites in one scene, emitters' capacities included. An index is exact in a 32-bit float up to here. */
  sprites: 2 ** 24,
  /** Anims nested in one expression. */
  expressionDepth: 512,
  /** Anims in one expression, counting a shared one at each use. */
  expressionSize: 4096,
  /** Links in one chain. */
  chainLinks: 100_000,
  /** Numbers in all the chains and flipbooks that one scene plays. */
  tableNumbers: 2 ** 24,
  /** Bytes in those and in the scene's keyframes, paths, ramps and followed columns: what four default GPU bindings hold. */
  tableBytes: 2 ** 29,
  /** Rows in one set of keyframes, points in one path, or values in one ramp. */
  rows: 2 ** 24,
  /** Characters in one formula, and in one path's data. */
  textLength: 2 ** 20,
  /** Batches in a line, each following the one before. */
  batchLinks: 256,
  /** The latest changes of rate, bursts, and changes of each recorded value that an emitter can be sought through. */
  emitterHistory: 4096,
  /** A simulation's particles times one more than its names. */
  simulationNumbers: 2 ** 25,
  /** The bytes of a simulation's checkpoints for each evaluator, or those of two if that is more. */
  simulationCheckpoints: 2 ** 27,
  /** The bytes of recorded inputs that a simulation can be sought through. A pointer takes about 100 a step. */
  simulationHistory: 2 ** 22,
  /** The particles times the steps that one read may have the CPU work out. */
  simulationRead: 2 ** 30,
  /** Values in one row's history. */
  history: 1024,
  /** Pairs from one call of `collide`. */
  pairs: 2 ** 24,
  /** Corners of a region's polygon. */
  corners: 65_536,
  /** Parents above one sprite. */
  nesting: 256,
  /** Frames in one atlas. */
  atlasFrames: 65_536,
  /** Pages in one atlas. */
  atlasPages: 256,
  /** Width or height of an image, in texels. A device may allow less. */
  textureSize: 16_384,
});
