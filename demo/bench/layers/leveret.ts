import * as library from 'leveret';
import { dots } from '../dots/leveret.js';
import { type Build, drawToTexture, leveret } from '../leveret.js';
import { type Contender, HEIGHT, PERIOD, type Swarm, WIDTH } from '../workload.js';
import { HEAT_COLOURS, HEAT_RADIUS } from './workload.js';

/** Draws what `show` makes of the scene. */
async function layered(build: Build, show: (scene: library.Scene) => library.Shown): Promise<Contender> {
  let shown: library.Shown;
  let present: () => void;
  const draw = drawToTexture();
  const contender = await leveret(
    (scene, texture) => ((shown = show(scene)), build(scene, texture)),
    (_, renderer) => {
      present = (): void => renderer.render(shown);
      draw(shown, renderer);
    },
  );
  return { ...contender, present: () => present() };
}

export const glowing = (swarm: Swarm, radius: number): Promise<Contender> =>
  layered(dots(swarm, 'add'), (scene) => library.layer(scene, { effects: [library.bloom({ radius })] }));

export function heat({ count, x0, x1, y0, y1 }: Swarm): Promise<Contender> {
  const { density, each, layer, lerp, wrap } = library;
  const drift = (from: Float32Array, to: Float32Array, size: number): library.Anim =>
    wrap([0, size], lerp(each(from), each(to), { dt: PERIOD, extend: 'extrapolate' }));
  const colors = HEAT_COLOURS.map((colour) => colour.map((byte) => byte / 255));
  return layered(
    (scene) => void scene.spawn(count, { x: drift(x0, x1, WIDTH), y: drift(y0, y1, HEIGHT), size: 1, blend: 'add' }),
    (scene) => layer(scene, { effects: [density({ colors, radius: HEAT_RADIUS })] }),
  );
}

export const mapped = (swarm: Swarm, hasMinimap: boolean): Promise<Contender> =>
  layered(dots(swarm, 'add'), (scene) => {
    const rect = [0.85 * WIDTH, 0, WIDTH, 0.15 * HEIGHT];
    return hasMinimap ? [scene, library.layer(scene, { rect, camera: { zoom: 0.15 }, background: 'black' })] : scene;
  });
