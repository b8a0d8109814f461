// Random scenes for the queries, with every sprite's place by hand. Coordinates are whole, so that no test lands on an edge.
import type * as Leveret from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

export interface Disc {
  readonly index: number;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

export const KINDS = ['batch', 'paired', 'list', 'emitter', 'screen'] as const;

/** Call it with the clock at 0, and then set that to 100. The camera is to be turned by 90° and zoomed by 2. */
export function makeTarget(
  L: typeof Leveret,
  scene: Leveret.Scene,
  kind: (typeof KINDS)[number],
  count: number,
  seed: number,
) {
  const next = seeded(seed);
  const whole = (most: number) => Math.round((2 * next() - 1) * most);
  const [turns, scale, shift] = [whole(2), [1, -2, 3][seed % 3], whole(20)];
  const root =
    kind === 'screen' ? scene.screen : scene.container({ x: L.lerp(0, shift, { dt: 100 }), rot: 90 * turns, scale });
  const inWorld = (x: number, y: number, radius: number) => {
    if (kind === 'screen') return { x: -y / 2, y: x / 2, radius: radius / 2 };
    for (let turn = 0; turn < turns + 4; turn++) [x, y] = [-y, x];
    return { x: shift + scale * x, y: scale * y, radius: Math.abs(scale) * radius };
  };
  const own = Array.from({ length: count }, () => ({
    x: whole(30),
    y: whole(30),
    scale: next() < 0.03 ? 40 : 2 ** whole(2),
  }));
  const column = (name: 'x' | 'y' | 'scale') => L.each(own.map((sprite) => sprite[name]));
  const props = { x: column('x'), y: column('y'), scale: column('scale'), size: [1, 2.1], parent: root };
  const discs = new Map(own.map(({ x, y, scale }, index) => [index, { index, ...inWorld(x, y, 1.05 * scale) }]));

  if (kind === 'emitter') {
    const target = scene.emitter({ ...props, capacity: count, life: 150 });
    target.burst(count, -100);
    const living = Math.floor(next() * count);
    target.burst(living);
    target.kill([0]);
    return { target, discs: [...discs.values()].slice(1, living) };
  }
  const leaders = kind === 'paired' ? scene.spawn(count, { x: column('x'), parent: root }) : undefined;
  const batch = kind === 'list' ? undefined : scene.spawn(count, leaders ? { ...props, x: 0, parent: leaders } : props);
  const sprites = own.map((sprite, at) => batch?.at(at) ?? scene.sprite({ ...props, ...sprite }));
  sprites.forEach((sprite, index) => {
    const luck = Math.floor(next() * 30);
    const hidden = leaders?.at(index) ?? sprite;
    if (luck === 0) sprite.remove();
    if (luck === 1) hidden.visible = false;
    if (luck < 2) discs.delete(index);
    if (luck === 2) sprite.set({ y: L.lerp(0, 7, { dt: 100 }), size: [6.3, 1] });
    if (luck === 2) discs.set(index, { index, ...inWorld(own[index].x, 7, 3.15 * own[index].scale) });
    if (luck === 3) sprite.set({ parent: null, xy: [3, 4], sizeUnits: 'pixels' });
    if (luck === 3) discs.set(index, { index, x: 3, y: 4, radius: (1.05 * own[index].scale) / 2 });
  });
  return { target: batch ?? sprites, discs: [...discs.values()] };
}

export function makeRegion(seed: number): { region: Leveret.Region; has: (disc: Disc) => boolean } {
  const next = seeded(seed);
  const place = () => Math.round(next() * 120 - 60) + 0.13 + 0.2 * next();
  const [a, b, c, d] = Array.from({ length: 4 }, place);
  if (seed % 4 === 0) return { region: { rect: [a, b, c, d] }, has: ({ x, y }) => x > a !== x > c && y > b !== y > d };
  if (seed % 4 === 1)
    return { region: { circle: [a, b, Math.abs(c)] }, has: ({ x, y }) => Math.hypot(x - a, y - b) < Math.abs(c) };
  const polygon = Array.from({ length: 3 + (seed % 17) }, () => [place(), place()]);
  // The angle that the outline sweeps round a point is an odd number of turns where it is inside.
  const has = ({ x, y }: Disc) => {
    const swept = polygon.reduce((sum, [x0, y0], at) => {
      const [x1, y1] = polygon[(at + 1) % polygon.length];
      return sum + Math.atan2((x0 - x) * (y1 - y) - (y0 - y) * (x1 - x), (x0 - x) * (x1 - x) + (y0 - y) * (y1 - y));
    }, 0);
    return Math.round(swept / (2 * Math.PI)) % 2 !== 0;
  };
  return { region: { polygon }, has };
}
