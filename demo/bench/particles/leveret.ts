import { AnimProxy, atBirth, type EmitterProps, lerp, random, type Value } from 'leveret';
import { computeOnly, drawToTexture, leveret } from '../leveret.js';
import { type Contender, HEIGHT, PARTICLE_LIFE, PARTICLE_REACH, seeded, WIDTH } from '../workload.js';

const DAY = 86_400_000;

function flying(capacity: number): EmitterProps {
  const flight = (): Value => lerp(0, random(-PARTICLE_REACH, PARTICLE_REACH), { dt: PARTICLE_LIFE });
  return { capacity, life: PARTICLE_LIFE, x: flight(), y: flight(), alpha: lerp(1, 0, { dt: PARTICLE_LIFE }) };
}

/** With `seeks`, every other frame is a day later, and the next a day earlier again. */
export function fountain(alive: number, seeks: boolean): Promise<Contender> {
  return leveret((scene, texture) => {
    scene.emitter({ ...flying(alive), texture, rate: alive / PARTICLE_LIFE, origin: [WIDTH / 2, HEIGHT / 2] });
    let frames = 0;
    return { update: () => void (scene.clock.time += seeks ? DAY * (frames++ % 2) : 0) };
  }, drawToTexture());
}

/** Each burst has a place and a colour of its own. The emitter holds ten frames' worth. */
export function volleys(bursts: number, size: number): Promise<Contender> {
  const next = seeded(7);
  return leveret((scene) => {
    const red = new AnimProxy(0);
    const emitter = scene.emitter({ ...flying(10 * bursts * size), red: atBirth(red) });
    const update = (): void => {
      for (let nth = 0; nth < bursts; nth++) {
        red.value = next();
        emitter.burst(size, [WIDTH * next(), HEIGHT * next()]);
      }
    };
    return { update };
  }, computeOnly);
}
