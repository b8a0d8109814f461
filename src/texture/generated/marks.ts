import { Atlas, noAnimations } from '../atlas/atlas.js';
import { plainFrame } from '../texture.js';

/** In the order of marks.wgsl. */
const NAMES = ['circle', 'ring', 'square', 'diamond', 'triangle', 'cross', 'star', 'glow'];

function makeMarks(): Atlas {
  const frames = NAMES.map(() => plainFrame(0, 0, 20, 20));
  return new Atlas(
    { images: [], origin: 'marks', users: 0 },
    { names: NAMES, frames, animations: noAnimations() },
    { filter: 'linear', mipmaps: false },
  );
}

/**
 * White shapes that are drawn by formula, smooth at any size: `circle` (frame 0), `ring`, `square`, `diamond`, `triangle`,
 * `cross`, `star` and `glow`.
 *
 * @example
 * scene.sprite({ texture: marks, frame: marks.index('star'), size: 40 });
 */
export const marks: Atlas = /* @__PURE__ */ makeMarks();
