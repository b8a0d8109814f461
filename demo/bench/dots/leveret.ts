import { each, lerp, marks, type SpriteProps, wrap } from 'leveret';
import type { Build } from '../leveret.js';
import { HEIGHT, PERIOD, type Swarm, WIDTH } from '../workload.js';
import { DOT_ALPHA, DOT_SIZE, type DotBlend, PALETTE } from './workload.js';

export function dotLook(blend: DotBlend): SpriteProps {
  const [red, green, blue] = [16, 8, 0].map((shift) =>
    each((at) => ((PALETTE[at % PALETTE.length] >> shift) & 255) / 255),
  );
  return { texture: marks, size: DOT_SIZE, blend, red, green, blue, alpha: DOT_ALPHA };
}

export const dots =
  ({ count, x0, x1, y0, y1 }: Swarm, blend: DotBlend): Build =>
  (scene) =>
    void scene.spawn(count, {
      ...dotLook(blend),
      x: wrap([0, WIDTH], lerp(each(x0), each(x1), { dt: PERIOD, extend: 'extrapolate' })),
      y: wrap([0, HEIGHT], lerp(each(y0), each(y1), { dt: PERIOD, extend: 'extrapolate' })),
    });
