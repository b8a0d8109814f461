/** Figures for the last frame, and for what the renderer holds. */
export interface Stats {
  /** The sprites in the scene and the particles that its emitters hold, seen or not. */
  readonly sprites: number;
  /** Draw calls. */
  readonly drawCalls: number;
  /** Dispatches that evaluated anims or wrote new values. A scene at rest has none. */
  readonly dispatches: number;
  /** Bytes sent to the GPU. */
  readonly uploadedBytes: number;
  /** Values that the CPU had to give: calls of function anims, and whatever it evaluated in a kernel's place. */
  readonly cpuEvaluated: number;
  /** Bytes held in buffers and textures, the canvas apart. */
  readonly gpuBytes: number;
  /** Kernels held, one for each shape of anim. */
  readonly kernels: number;
}
