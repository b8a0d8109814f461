import * as library from 'leveret';
import { DOT_ALPHA, DOT_SIZE } from '../dots/workload.js';
import { type Build, computeOnly, leveret } from '../leveret.js';
import { type Contender, HEIGHT, START, STEP, WIDTH } from '../workload.js';
import { BOUNCE, COLOUR, GRAVITY, LIFE, pointerAt, PUSH } from './workload.js';

export const sand =
  (count: number, options: { drawn?: boolean; evaluator?: 'cpu' } = {}): Build =>
  (scene) => {
    // An earlier revision lacks some of these, and still has to load this file.
    const { AnimProxy, marks, random, rule, simulate } = library;
    const [pointerX, pointerY] = [new AnimProxy(0), new AnimProxy(0)];
    const start = { x: random(0, WIDTH), y: random(0, HEIGHT), vx: 0, vy: 0 };
    const fall = rule`
      let dx = x - ${pointerX}; let dy = y - ${pointerY}
      let push = ${PUSH} / (dx * dx + dy * dy + 100)
      vx += push * dx * dt
      vy += (push * dy + ${GRAVITY}) * dt
      x += vx * dt; y += vy * dt
      if (y > ${HEIGHT}) { y = ${HEIGHT}; vy *= ${BOUNCE} }
      if (age > ${random(...LIFE)}) { restart }`;
    scene.clock.time = START;
    const particles = simulate(scene, count, start, fall, { evaluator: options.evaluator });
    const look = { texture: marks, size: DOT_SIZE, rgb: COLOUR, alpha: DOT_ALPHA, blend: 'add' } as const;
    if (options.drawn) scene.spawn(count, { ...look, xy: particles.attrgetter(['x', 'y']) });
    return { update: () => void ([pointerX.value, pointerY.value] = pointerAt(scene.clock.time)) };
  };

/** Each frame finds so many steps recorded that the GPU has not taken, as after a seek, and lasts until it has. */
export async function replay(count: number, steps: number): Promise<Contender> {
  let caughtUp: Promise<void> | undefined;
  let playedUntil = START;
  const build: Build = (scene, texture) => {
    const { update } = sand(count)(scene, texture)!;
    return {
      simulate() {
        for (let step = 0; step < steps; step++) {
          scene.clock.time = playedUntil += STEP;
          update!();
          scene.update();
        }
      },
      update: () => void (scene.clock.time = playedUntil),
    };
  };
  const contender = await leveret(build, (scene, renderer) => {
    computeOnly(scene, renderer);
    caughtUp = renderer.ready(scene);
  });
  return { ...contender, canvas: undefined, verify: undefined, finish: () => caughtUp!.then(() => contender.finish()) };
}
