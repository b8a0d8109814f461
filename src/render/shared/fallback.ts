import type { OpenBackend } from './backend.js';

/** A way to draw where there is no WebGPU. There is one: `webgl`. */
export interface Fallback {
  /** What `renderer.backend` then says. */
  readonly name: 'webgl';
  /** @internal */
  readonly open: OpenBackend;
}
