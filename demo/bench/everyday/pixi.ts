// The everyday scenes in PixiJS: loops over typed arrays, and a `ParticleContainer` wherever the sprites are one crowd.
import { gsap } from 'gsap';
import { Container, Rectangle, Sprite, Texture } from 'pixi.js';
import { pixi, pixiStage } from '../pixi.js';
import { type Contender, HEIGHT, PERIOD, seeded, WIDTH } from '../workload.js';
import { Bodies, BULLET_FRAMES, FLIGHT, FLIPBOOK, flockSize, ICON, makeImages, makeStrip, SPARKS } from './workload.js';

function addSprite(root: Container, texture: Texture): Sprite {
  const sprite = new Sprite(texture);
  sprite.anchor.set(0.5);
  return root.addChild(sprite);
}

export async function writes(count: number, sorted = false): Promise<Contender> {
  const { xs, ys, simulate } = new Bodies(count);
  const contender = await pixiStage((texture) => {
    const root = new Container({ sortableChildren: sorted });
    const sprites = Array.from({ length: count }, () => addSprite(root, texture));
    const move = (): void => {
      for (let at = 0; at < count; at++) {
        sprites[at].position.set(xs[at], ys[at]);
        if (sorted) sprites[at].zIndex = ys[at];
      }
    };
    return { root, move };
  });
  return { ...contender, simulate };
}

export async function arrays(count: number): Promise<Contender> {
  const { xs, ys, simulate } = new Bodies(count);
  const contender = await pixi(count, { position: true }, (particles) => () => {
    for (let at = 0; at < count; at++) {
      particles[at].x = xs[at];
      particles[at].y = ys[at];
    }
  });
  return { ...contender, simulate };
}

function spinning(
  count: number,
  images: readonly Texture[],
  style?: (sprite: Sprite, nth: number) => void,
): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  return pixiStage(() => {
    const root = new Container();
    const sprites = Array.from({ length: count }, (_, at) => {
      const sprite = addSprite(root, images[at % images.length]);
      sprite.position.set(xs[at], ys[at]);
      style?.(sprite, at);
      return sprite;
    });
    const move = (time: number): void => {
      const rotation = (2 * Math.PI * time) / PERIOD;
      for (let at = 0; at < count; at++) sprites[at].rotation = rotation;
    };
    return { root, move };
  });
}

export function textures(count: number): Promise<Contender> {
  return spinning(
    count,
    makeImages(8).map((image) => Texture.from(image)),
  );
}

function cutStrip(): Texture[] {
  const { source } = Texture.from(makeStrip());
  const { side, frames } = FLIPBOOK;
  return Array.from(
    { length: frames },
    (_, at) => new Texture({ source, frame: new Rectangle(at * side, 0, side, side) }),
  );
}

export function mixed(count: number): Promise<Contender> {
  const loose = makeImages(count / 10, 256).map((resource, nth) =>
    Texture.from({ resource, scaleMode: nth % 2 ? 'nearest' : 'linear' }),
  );
  return spinning(count, [...loose, cutStrip()[0], cutStrip()[0], cutStrip()[0], Texture.WHITE], (sprite, nth) => {
    sprite.setSize(ICON);
    sprite.blendMode = nth % 10 ? 'normal' : 'add';
  });
}

/** One pool for all the sources, each particle flying out from its own and starting again there. */
function fountains(count: number, sizeOf: (nth: number) => number, staggered: boolean): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  const { life, reach } = SPARKS;
  const sources = Array.from({ length: count }, (_, nth) => Array<number>(sizeOf(nth)).fill(nth)).flat();
  const next = seeded(3);
  const aim = (): number => (2 * next() - 1) * reach;
  const [fromX, fromY] = [xs, ys].map((places) => Float32Array.from(sources, (source) => places[source]));
  const [across, down] = [fromX.map(aim), fromY.map(aim)];
  const birth = Float64Array.from(sources, (_, at) => (staggered ? ((at % SPARKS.each) / SPARKS.each) * life : 0));
  return pixi(sources.length, { position: true, color: true }, (particles) => (time) => {
    for (let at = 0; at < particles.length; at++) {
      while (time - birth[at] >= life) {
        birth[at] += life;
        if (staggered) [across[at], down[at]] = [aim(), aim()];
      }
      const progress = (time - birth[at]) / life;
      const particle = particles[at];
      particle.x = fromX[at] + across[at] * progress;
      particle.y = fromY[at] + down[at] * progress;
      particle.color = 0xffffff | ((255 - 255 * progress) << 24);
    }
  });
}

export const emitters = (count: number): Promise<Contender> => fountains(count, () => SPARKS.each, true);
export const batches = (count: number): Promise<Contender> => fountains(count, flockSize, false);
export const bursts = batches;

/** A hand-written loop tweens the bullets, and the oldest leave in one call. */
export function loopedChurn(count: number): Promise<Contender> {
  const next = seeded(6);
  const [from, to, fired] = Array.from({ length: 3 }, () => new Float64Array(count));
  const volley = Math.ceil(count / BULLET_FRAMES);
  return pixiStage((texture) => {
    const root = new Container();
    const bullets: Sprite[] = [];
    let oldest = 0;
    const fire = (time: number): void => {
      from[oldest] = WIDTH * next();
      to[oldest] = WIDTH * next();
      fired[oldest] = time;
      bullets[oldest] = addSprite(root, texture);
      oldest = (oldest + 1) % count;
    };
    while (bullets.length < count) fire(0);
    const move = (time: number): void => {
      for (const spent of root.removeChildren(0, volley)) spent.destroy();
      for (let nth = 0; nth < volley; nth++) fire(time);
      for (let at = 0; at < count; at++) {
        const progress = Math.min(1, (time - fired[at]) / FLIGHT);
        bullets[at].position.set(from[at] + (to[at] - from[at]) * progress, HEIGHT * (1 - progress));
      }
    };
    return { root, move };
  });
}

/** Each bullet has a GSAP tween of its own, and is destroyed by itself, as in Leveret's scene. */
export function churn(count: number): Promise<Contender> {
  const next = seeded(6);
  return pixiStage((texture) => {
    const root = new Container();
    const began = gsap.globalTimeline.time();
    const fire = (): [Sprite, gsap.core.Tween] => {
      const bullet = addSprite(root, texture);
      bullet.position.set(WIDTH * next(), HEIGHT);
      return [bullet, gsap.to(bullet, { x: WIDTH * next(), y: 0, duration: FLIGHT / 1000, ease: 'none' })];
    };
    const bullets = Array.from({ length: count }, fire);
    let oldest = 0;
    const move = (time: number): void => {
      gsap.updateRoot(began + time / 1000);
      for (let nth = 0; nth < count / BULLET_FRAMES; nth++, oldest = (oldest + 1) % count) {
        bullets[oldest][1].kill();
        bullets[oldest][0].destroy();
        bullets[oldest] = fire();
      }
    };
    return { root, move };
  });
}

export function fill(count: number): Promise<Contender> {
  const { xs, ys } = new Bodies(count);
  const frames = cutStrip();
  const phases = new Float32Array(count).map(seeded(7));
  const animate: Parameters<typeof pixi>[2] = (particles) => {
    particles.forEach((particle, at) => Object.assign(particle, { x: xs[at], y: ys[at] }));
    return (time) => {
      for (let at = 0; at < count; at++)
        particles[at].texture =
          frames[Math.floor(time / FLIPBOOK.duration + phases[at] * frames.length) % frames.length];
    };
  };
  return pixi(count, { position: false, uvs: true }, animate, frames[0]);
}
