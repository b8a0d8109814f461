import { gsap } from 'gsap';
import { type Container, Particle, ParticleContainer, type ParticleProperties, Texture, WebGLRenderer } from 'pixi.js';
import {
  type Contender,
  finishWebGl,
  FIRST_COLOUR,
  HEIGHT,
  makeCanvas,
  makeDot,
  PARTICLE_LIFE,
  PARTICLE_REACH,
  PERIOD,
  SCALE,
  SECOND_COLOUR,
  seeded,
  type Swarm,
  WIDTH,
} from './workload.js';

/** Moves the sprites to a time. */
type Mover = (time: number) => void;

export interface Stage {
  readonly root: Container;
  readonly move: Mover;
}

export async function pixiStage(build: (texture: Texture) => Stage): Promise<Contender> {
  const canvas = makeCanvas();
  const renderer = new WebGLRenderer();
  await renderer.init({ canvas, width: WIDTH, height: HEIGHT, resolution: 1, antialias: false, background: 0 });
  const texture = Texture.from(makeDot());
  let stage: Stage;
  gsap.ticker.remove(gsap.updateRoot);
  return {
    canvas,
    build: () => void (stage = build(texture)),
    frame(time) {
      stage.move(time);
      renderer.render(stage.root);
    },
    finish: () => finishWebGl(renderer.gl),
    destroy() {
      gsap.globalTimeline.clear();
      renderer.destroy();
    },
  };
}

/** A `ParticleContainer`, which is PixiJS's fastest way to draw sprites of one image. */
export function pixi(
  count: number,
  dynamicProperties: ParticleProperties & Record<string, boolean>,
  animate: (particles: Particle[]) => Mover,
  sheet?: Texture,
): Promise<Contender> {
  return pixiStage((dot) => {
    const texture = sheet ?? dot;
    const particles = Array.from({ length: count }, () => new Particle({ texture, anchorX: 0.5, anchorY: 0.5 }));
    const root = new ParticleContainer({ texture, particles, dynamicProperties });
    root.update();
    return { root, move: animate(particles) };
  });
}

const EVERYTHING = { position: true, rotation: true, vertex: true, color: true };

const toAndFro = (progress: number): number => 1 - Math.abs(1 - (progress - 2 * Math.floor(progress / 2)));

/** It writes the packed colour itself, which skips PixiJS's slow `tint` and `alpha` setters. */
export function pixiSwarm({ count, x0, x1, y0, y1, scaleDt, colourDt }: Swarm): Promise<Contender> {
  const [r, g, b, a] = FIRST_COLOUR.map((channel) => 255 * channel);
  const [dr, dg, db, da] = SECOND_COLOUR.map((channel, at) => 255 * (channel - FIRST_COLOUR[at]));
  return pixi(count, EVERYTHING, (particles) => (time) => {
    const progress = time / PERIOD;
    for (let at = 0; at < count; at++) {
      const particle = particles[at];
      const x = x0[at] + (x1[at] - x0[at]) * progress;
      const y = y0[at] + (y1[at] - y0[at]) * progress;
      const mix = toAndFro(time / colourDt[at]);
      particle.x = x - WIDTH * Math.floor(x / WIDTH);
      particle.y = y - HEIGHT * Math.floor(y / HEIGHT);
      particle.rotation = 2 * Math.PI * progress;
      particle.scaleX = particle.scaleY = SCALE[0] + (SCALE[1] - SCALE[0]) * toAndFro(time / scaleDt[at]);
      particle.color = (r + dr * mix) | ((g + dg * mix) << 8) | ((b + db * mix) << 16) | ((a + da * mix) << 24);
    }
  });
}

/** Sprites loop between their two points instead of wrapping, and only alpha changes of the colour. */
export function gsapSwarm({ count, x0, x1, y0, y1, scaleDt, colourDt }: Swarm): Promise<Contender> {
  return pixi(count, EVERYTHING, (particles) => {
    const began = gsap.globalTimeline.time();
    particles.forEach((particle, at) => {
      Object.assign(particle, { x: x0[at], y: y0[at], scaleX: SCALE[0], scaleY: SCALE[0], alpha: FIRST_COLOUR[3] });
      gsap.to(particle, {
        x: x1[at],
        y: y1[at],
        rotation: 2 * Math.PI,
        duration: PERIOD / 1000,
        repeat: -1,
        ease: 'none',
      });
      gsap.to(particle, {
        scaleX: SCALE[1],
        scaleY: SCALE[1],
        duration: scaleDt[at] / 1000,
        repeat: -1,
        yoyo: true,
        ease: 'none',
      });
      gsap.to(particle, {
        alpha: SECOND_COLOUR[3],
        duration: colourDt[at] / 1000,
        repeat: -1,
        yoyo: true,
        ease: 'none',
      });
    });
    return (time) => gsap.updateRoot(began + time / 1000);
  });
}

/** A fixed pool, in which a particle that dies is born again in place. */
export function pixiParticles(alive: number): Promise<Contender> {
  return pixi(alive, { position: true, color: true }, (particles) => {
    const next = seeded(3);
    const aim = (): number => (2 * next() - 1) * PARTICLE_REACH;
    const birth = Float64Array.from({ length: alive }, (_, at) => (at / alive) * PARTICLE_LIFE);
    const [across, down] = [new Float32Array(alive).map(aim), new Float32Array(alive).map(aim)];
    return (time) => {
      for (let at = 0; at < alive; at++) {
        if (time - birth[at] >= PARTICLE_LIFE) {
          birth[at] += PARTICLE_LIFE;
          across[at] = aim();
          down[at] = aim();
        }
        const progress = (time - birth[at]) / PARTICLE_LIFE;
        const particle = particles[at];
        particle.x = WIDTH / 2 + across[at] * progress;
        particle.y = HEIGHT / 2 + down[at] * progress;
        particle.color = 0xffffff | ((255 - 255 * progress) << 24);
      }
    };
  });
}
