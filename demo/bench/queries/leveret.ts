// Queries on moving sprites. Each contender checks its last answer against another way of finding it.
import Flatbush from 'flatbush';
import KDBush from 'kdbush';
import {
  type Batch,
  Clock,
  collide,
  each,
  index,
  lerp,
  random,
  Scene,
  type SpriteValues,
  textTexture,
  within,
} from 'leveret';
import { drawToTexture, leveret } from '../leveret.js';
import { type Contender, HEIGHT, WIDTH } from '../workload.js';
import { LABEL_STYLE, LASSO, makeLabels, RADII } from './workload.js';

function drifting(scene: Scene, count: number, spread: number, size: number): Batch {
  const roam = (side: number): ReturnType<typeof random> =>
    lerp(random(0, spread * side), random(0, spread * side), { dt: 60_000, extend: 'reverse' });
  return scene.spawn(count, { x: roam(WIDTH), y: roam(HEIGHT), size });
}

function agree(found: number, expected: number): void {
  if (!(expected > 0 && Math.abs(found - expected) <= 1e-3 * expected))
    throw new Error(`A query found ${found}, and another way finds ${expected}.`);
}

function inLasso({ x, y }: SpriteValues): number[] {
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from(LASSO, (corner) => corner[axis]));
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const hits: number[] = [];
  for (let at = 0; at < x.length; at++) {
    if (x[at] < left || x[at] > right || y[at] < top || y[at] > bottom) continue;
    let inside = false;
    for (let to = 0, from = xs.length - 1; to < xs.length; from = to++)
      if (
        ys[to] > y[at] !== ys[from] > y[at] &&
        x[at] < xs[to] + ((xs[from] - xs[to]) * (y[at] - ys[to])) / (ys[from] - ys[to])
      )
        inside = !inside;
    if (inside) hits.push(at);
  }
  return hits;
}

/** The work after each wait for the GPU is the main thread's too. */
function timeAfterMapping(): { since: number } {
  const mapped = { since: 0 };
  // oxlint-disable-next-line typescript/unbound-method -- It is called with its buffer.
  const { mapAsync } = GPUBuffer.prototype;
  GPUBuffer.prototype.mapAsync = async function (...args): Promise<undefined> {
    await mapAsync.apply(this, args);
    mapped.since = performance.now();
  };
  return mapped;
}

export async function lasso(count: number, how: 'gpu' | 'cpu' | 'loop'): Promise<Contender> {
  const mapped = timeAfterMapping();
  let dots: Batch;
  let values: SpriteValues | undefined;
  let hits: ArrayLike<number> | Promise<Uint32Array> = [];
  let late = 0;
  const contender = await leveret(
    (scene) => void (dots = drifting(scene, count, 1, 1)),
    (scene, renderer) => {
      const region = { polygon: LASSO };
      hits =
        how === 'gpu'
          ? renderer.within(scene, dots, region)
          : how === 'cpu'
            ? within(dots, region)
            : inLasso((values = dots.evaluate(values)));
    },
  );
  return {
    ...contender,
    canvas: undefined,
    async finish() {
      await hits;
      late = how === 'gpu' ? performance.now() - mapped.since : 0;
    },
    late: () => ({ main: late, frame: 0 }),
    verify: async () => agree((await hits).length, inLasso(dots.evaluate()).length),
  };
}

type Search = (bullets: SpriteValues, enemies: SpriteValues, pairs: number[]) => void;
const REACH = RADII.bullet + RADII.enemy;

/** These index the bullets, unless their names say otherwise. */
export const SEARCHES: Record<string, Search> = {
  kdbush({ x, y }, enemies, pairs) {
    const tree = new KDBush(x.length, 32, Float32Array);
    for (let at = 0; at < x.length; at++) tree.add(x[at], y[at]);
    tree.finish();
    for (let j = 0; j < enemies.x.length; j++)
      for (const i of tree.within(enemies.x[j], enemies.y[j], REACH)) pairs.push(i, j);
  },
  flatbush({ x, y }, enemies, pairs) {
    const tree = new Flatbush(x.length, 16, Float32Array);
    for (let at = 0; at < x.length; at++) tree.add(x[at], y[at], x[at], y[at]);
    tree.finish();
    for (let j = 0; j < enemies.x.length; j++) {
      const [across, down] = [enemies.x[j], enemies.y[j]];
      for (const i of tree.search(across - REACH, down - REACH, across + REACH, down + REACH))
        if ((x[i] - across) ** 2 + (y[i] - down) ** 2 < REACH ** 2) pairs.push(i, j);
    }
  },
  'kdbush of enemies'(bullets, enemies, pairs) {
    SEARCHES.kdbush(enemies, bullets, pairs);
  },
};

/** The field grows with `crowding`, so that the density stays. With `giant`, one enemy covers a tenth of it. */
export function collisions(count: number, crowding: number, search?: Search, giant = false): Promise<Contender> {
  const scene = new Scene({ clock: new Clock() });
  const spread = 3 * Math.sqrt(crowding);
  const bullets = drifting(scene, count * crowding, spread, 2 * RADII.bullet);
  const enemies = drifting(scene, Math.ceil((count * crowding) / 50), spread, 2 * RADII.enemy);
  if (giant) enemies.at(0).size = HEIGHT * spread * 0.48;
  const values = [bullets.evaluate(), enemies.evaluate()];
  const searchWith = (method: Search): number[] => {
    const pairs: number[] = [];
    method(bullets.evaluate(values[0]), enemies.evaluate(values[1]), pairs);
    return pairs;
  };
  let pairs: ArrayLike<number> = [];
  return Promise.resolve({
    build() {},
    frame(time) {
      scene.clock.time = time;
      pairs = search ? searchWith(search) : collide(bullets, enemies);
    },
    finish: () => Promise.resolve(),
    verify() {
      if (!giant) agree(pairs.length, search ? collide(bullets, enemies).length : searchWith(SEARCHES.kdbush).length);
    },
    destroy() {},
  });
}

export function labels(count: number): Promise<Contender> {
  const { texts, xs, ys } = makeLabels(count);
  return leveret((scene) => {
    const texture = textTexture(texts, { font: `${LABEL_STYLE.size}px ${LABEL_STYLE.family}`, resolution: 1 });
    scene.spawn(count, { texture, frame: index, xy: [each(xs), each(ys)] });
    return { update: () => void (scene.camera.x = scene.clock.time % 7) };
  }, drawToTexture());
}
