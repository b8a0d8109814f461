import * as library from 'leveret';
import { type Build, computeOnly, drawToTexture, leveret } from '../leveret.js';
import { type Contender, seeded } from '../workload.js';
import { bySecond, INTERVAL, makeFeed, type Message, VEHICLE_SIZE } from './workload.js';

export async function feed(count: number): Promise<Contender> {
  let receive: (message: Message, time: number) => void;
  const build: Build = (scene, texture) => {
    const fleet = library.dataset(scene, { x: 0, y: 0 });
    const xy = fleet.glide(['x', 'y'], { dt: INTERVAL });
    scene.spawn(fleet, { texture, size: VEHICLE_SIZE, xy, rot: library.heading(xy) });
    receive = ({ ids, x, y, gone }, time) => {
      scene.clock.time = time;
      fleet.delete(gone);
      fleet.put(ids, { x, y });
    };
  };
  return bySecond(await leveret(build, drawToTexture()), makeFeed(count), (...args) => receive(...args));
}

function gliding(scene: library.Scene): library.Dataset<'x' | 'y'> {
  const rows = library.dataset(scene, { x: 0, y: 0 });
  scene.spawn(rows, { xy: rows.glide(['x', 'y'], { dt: INTERVAL, easing: 'in_out_cubic' }) });
  return rows;
}

const numbered = (count: number, first = 0): Int32Array => new Int32Array(count).map((_, at) => first + at);

/** Each frame changes 100 rows, deletes 100 and adds 100. */
export const churning =
  (count: number): Build =>
  (scene) => {
    const [rows, next] = [gliding(scene), seeded(3)];
    const keys = numbered(count);
    rows.put(keys);
    let [changed, gone, come] = [0, 0, 0].map(() => new Int32Array(0));
    let newKey = count;
    return {
      simulate() {
        const places = numbered(200).map((nth) => Math.floor((count * (nth + next())) / 200));
        [changed, gone] = [0, 1].map((odd) => places.filter((_, at) => at % 2 === odd).map((place) => keys[place]));
        come = places.filter((_, at) => at % 2 === 1).map((place) => (keys[place] = newKey++));
      },
      update() {
        rows.put(changed, { x: next(), y: next() });
        rows.delete(gone);
        rows.put(come);
      },
    };
  };

/** Each frame fills a new dataset, so many rows at a time, and brings the scene up to date after each. */
export function filling(count: number, atOnce: number): Promise<Contender> {
  const [keys, values] = [numbered(count), Float64Array.from(numbered(count))];
  return Promise.resolve({
    build() {},
    frame() {
      const scene = new library.Scene();
      const rows = gliding(scene);
      for (let first = 0; first < count; first += atOnce) {
        const x = values.subarray(first, first + atOnce);
        rows.put(keys.subarray(first, first + atOnce), { x, y: x });
        scene.update();
      }
    },
    finish: () => Promise.resolve(),
    destroy() {},
  });
}

function layouts(count: number): Record<'x' | 'y', Float64Array>[] {
  const next = seeded(4);
  return [0, 1].map(() => ({ x: new Float64Array(count).map(next), y: new Float64Array(count).map(next) }));
}

/** Each frame gives every row a new value in mid-glide. With `uploads` it sends them too. */
export async function interrupting(count: number, uploads: boolean): Promise<Contender> {
  const [keys, both] = [numbered(count), layouts(count)];
  const build: Build = (scene) => {
    const rows = gliding(scene);
    let turn = 0;
    return { update: () => rows.put(keys, both[turn++ & 1]) };
  };
  return leveret(build, uploads ? computeOnly : null);
}

export function copying(count: number): Promise<Contender> {
  const both = layouts(count);
  const kept: Float64Array[] = [];
  let turn = 0;
  return Promise.resolve({
    build() {},
    frame: () => Object.values(both[turn++ & 1]).forEach((column, at) => (kept[at] = column.slice())),
    finish: () => Promise.resolve(),
    destroy() {},
  });
}
