// Scenes with depth and parents, drawn to a texture.
import { each, lerp, loadTexture, random } from 'leveret';
import { makeImages } from '../everyday/workload.js';
import { drawToTexture, leveret, randomNumbers, swarmProps } from '../leveret.js';
import { type Contender, HEIGHT, makeSwarm, PERIOD, seeded, WIDTH } from '../workload.js';

export async function walkers(count: number): Promise<Contender> {
  const textures = await Promise.all(makeImages(4).map((image) => loadTexture(image)));
  const { x0, x1, y0, y1 } = makeSwarm(count);
  const share = count / textures.length;
  return leveret((scene) => {
    textures.forEach((texture, nth) => {
      const [from, to] = [
        [x0, y0],
        [x1, y1],
      ].map((pair) => pair.map((column) => each(column.subarray(nth * share, (nth + 1) * share))));
      const crowd = scene.spawn(share, { texture, xy: lerp(from, to, { dt: 10 * PERIOD, extend: 'reverse' }) });
      crowd.z = crowd.attrgetter('y');
    });
  }, drawToTexture());
}

export function swarm(count: number, sorted: boolean): Promise<Contender> {
  return leveret((scene, texture) => {
    const batch = scene.spawn(count, swarmProps(texture, randomNumbers()));
    if (sorted) batch.z = batch.attrgetter('y');
  }, drawToTexture());
}

/** A container that is moved, turned and faded by numbers in each frame. Most of its children are out of view. */
export function family(count: number, kind: 'batch' | 'singles'): Promise<Contender> {
  const reach = Math.sqrt(count) * 10;
  return leveret((scene, texture) => {
    const parent = scene.container();
    const next = seeded(6);
    if (kind === 'batch') scene.spawn(count, { texture, parent, x: random(-reach, reach), y: random(-reach, reach) });
    else
      for (let at = 0; at < count; at++)
        scene.sprite({ texture, parent, x: reach * (2 * next() - 1), y: reach * (2 * next() - 1) });
    const update = (): void => {
      const turn = scene.clock.time / PERIOD;
      parent.set({ xy: [WIDTH / 2 + Math.sin(turn), HEIGHT / 2], rot: 20 * turn, alpha: 0.8 + 0.2 * Math.sin(turn) });
    };
    return { update };
  }, drawToTexture());
}
