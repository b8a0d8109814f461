// Scenes made from data, drawn to a texture.
import { calc, each, elapsed, heading, index, keyframes, lerp, marks } from 'leveret';
import { computeOnly, drawToTexture, leveret } from '../leveret.js';
import type { Contender } from '../workload.js';
import { makeLayouts, makeTrips, momentOf, TRANSITION } from './workload.js';

export function vehicles(count: number, seeks: boolean): Promise<Contender> {
  const { times, offsets, xs, ys } = makeTrips(count);
  return leveret((scene, texture) => {
    const xy = keyframes(times, { offsets, startt: 0 }).through([xs, ys]);
    scene.spawn(count, { texture, xy, rot: heading(xy) });
    return { update: () => void (scene.clock.time = momentOf(scene.clock.time, seeks)) };
  }, drawToTexture());
}

/** The least that building could do. */
export function copyOfTrips(count: number): Promise<Contender> {
  const { times, offsets, xs, ys } = makeTrips(count);
  let copies: unknown;
  return Promise.resolve({
    build: () => void (copies = [times, offsets, xs, ys].map((column) => column.slice())),
    frame: () => copies,
    finish: () => Promise.resolve(),
    destroy() {},
  });
}

/** Circles of 3 pixels. With `restarts`, each frame starts a transition to the other layout, which takes `dt`. */
export function points(count: number, motion: 'still' | 'moves' | 'restarts', dt = TRANSITION): Promise<Contender> {
  const layouts = makeLayouts(count);
  return leveret((scene) => {
    const columns = (nth: number): ReturnType<typeof each>[] => [each(layouts[nth & 1].xs), each(layouts[nth & 1].ys)];
    const dots = scene.spawn(count, { texture: marks, size: 3, xy: columns(0) });
    let starts = 0;
    const start = (): void => void (dots.xy = lerp({ end: columns(++starts), dt }));
    if (motion === 'moves') start();
    return {
      update: () =>
        motion === 'restarts' ? start() : motion === 'still' ? void (scene.camera.x = scene.clock.time % 7) : undefined,
    };
  }, drawToTexture());
}

export function waves(count: number, asFormula: boolean): Promise<Contender> {
  return leveret((scene) => {
    const y = asFormula
      ? calc`360 + sin(index / 40 + elapsed / 300) * 200`
      : index.div(40).add(elapsed().div(300)).sin().mul(200).add(360);
    scene.spawn(count, { y });
  }, computeOnly);
}
