// The everyday scenes as a user of Leveret would write them, drawn to a texture.
import {
  each,
  gridAtlas,
  lerp,
  loadTexture,
  random,
  type Sprite,
  type SpriteProps,
  type Texture,
  type Value,
} from 'leveret';
import { type Build, drawToTexture, leveret } from '../leveret.js';
import { type Contender, HEIGHT, PERIOD, seeded, WIDTH } from '../workload.js';
import { Bodies, BULLET_FRAMES, FLIGHT, FLIPBOOK, flockSize, ICON, makeImages, makeStrip, SPARKS } from './workload.js';

const scene = (build: Build): Promise<Contender> => leveret(build, drawToTexture());

export function writes(count: number, sorted = false): Promise<Contender> {
  const { xs, ys, simulate } = new Bodies(count);
  return scene((scene, texture) => {
    const sprites = Array.from({ length: count }, () => scene.sprite({ texture }));
    const update = (): void => {
      for (let at = 0; at < count; at++) {
        const sprite = sprites[at];
        sprite.x = xs[at];
        sprite.y = ys[at];
        if (sorted) sprite.z = ys[at];
      }
    };
    return { simulate, update };
  });
}

export function arrays(count: number): Promise<Contender> {
  const { xs, ys, simulate } = new Bodies(count);
  return scene((scene, texture) => {
    const batch = scene.spawn(count, { texture });
    return { simulate, update: () => void (batch.xy = [each(xs), each(ys)]) };
  });
}

function spinning(count: number, propsOf: (nth: number) => SpriteProps): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  return scene((scene) => {
    for (let at = 0; at < count; at++)
      scene.sprite({ ...propsOf(at), x: xs[at], y: ys[at], rot: lerp(0, 360, { dt: PERIOD, extend: 'repeat' }) });
  });
}

export async function textures(count: number): Promise<Contender> {
  const images = await Promise.all(makeImages(8).map((image) => loadTexture(image)));
  return spinning(count, (nth) => ({ texture: images[nth % images.length] }));
}

async function loadStrip(): Promise<ReturnType<typeof gridAtlas>> {
  return gridAtlas(await loadTexture(makeStrip()), { frameWidth: FLIPBOOK.side, frameHeight: FLIPBOOK.side });
}

export async function mixed(count: number): Promise<Contender> {
  const loose = makeImages(count / 10, 256).map((image, nth) =>
    loadTexture(image, { filter: nth % 2 ? 'nearest' : 'linear' }),
  );
  const all: (Texture | null)[] = [...(await Promise.all([...loose, loadStrip(), loadStrip(), loadStrip()])), null];
  return spinning(count, (nth) => ({ texture: all[nth % all.length], size: ICON, blend: nth % 10 ? 'normal' : 'add' }));
}

const flight = (dt: number): Value => lerp(0, random(-SPARKS.reach, SPARKS.reach), { dt });

export function emitters(count: number): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  const { life, each: capacity } = SPARKS;
  return scene((scene, texture) => {
    for (let at = 0; at < count; at++) {
      const motion = { x: flight(life), y: flight(life), alpha: lerp(1, 0, { dt: life }) };
      scene.emitter({ texture, capacity, life, rate: capacity / life, origin: [xs[at], ys[at]], ...motion });
    }
  });
}

export function batches(count: number): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  const { life: dt, reach } = SPARKS;
  const out = (from: number): Value => lerp(from, random(from - reach, from + reach), { dt, extend: 'repeat' });
  return scene((scene, texture) => {
    for (let at = 0; at < count; at++)
      scene.spawn(flockSize(at), {
        texture,
        x: out(xs[at]),
        y: out(ys[at]),
        alpha: lerp(1, 0, { dt, extend: 'repeat' }),
      });
  });
}

/** The same flocks as emitters that have had one burst each, so that no frame has births. */
export function bursts(count: number): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  const loop = { dt: SPARKS.life, extend: 'repeat' } as const;
  const out = (): Value => lerp(0, random(-SPARKS.reach, SPARKS.reach), loop);
  return scene((scene, texture) => {
    for (let at = 0; at < count; at++) {
      const props = { texture, capacity: flockSize(at), life: 1e9, x: out(), y: out(), alpha: lerp(1, 0, loop) };
      scene.emitter(props).burst(props.capacity, [xs[at], ys[at]]);
    }
  });
}

export function churn(count: number): Promise<Contender> {
  const next = seeded(6);
  return scene((scene, texture) => {
    const fire = (): Sprite =>
      scene.sprite({ texture, xy: lerp([WIDTH * next(), HEIGHT], [WIDTH * next(), 0], { dt: FLIGHT }) });
    const bullets = Array.from({ length: count }, fire);
    let oldest = 0;
    const update = (): void => {
      for (let nth = 0; nth < count / BULLET_FRAMES; nth++, oldest = (oldest + 1) % count) {
        bullets[oldest].remove();
        bullets[oldest] = fire();
      }
    };
    return { update };
  });
}

export async function fill(count: number): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  const { frames, duration } = FLIPBOOK;
  const texture = await loadStrip();
  return scene((scene) => {
    const frame = texture.play(texture.names, { frameDuration: duration, startt: random(-frames * duration, 0) });
    scene.spawn(count, { texture, x: each(xs), y: each(ys), frame });
  });
}
