import { type Container, Particle, ParticleContainer, Texture } from 'pixi.js';
import { pixiStage } from '../pixi.js';
import { type Contender, HEIGHT, PERIOD, type Swarm, WIDTH } from '../workload.js';
import { DOT_ALPHA, DOT_SIZE, type DotBlend, makeRoundDot, PALETTE } from './workload.js';

/** `wrapUp` may put the dots in something else, such as a container with a filter. */
export function dots(
  { count, x0, x1, y0, y1 }: Swarm,
  blendMode: DotBlend,
  wrapUp = (dots: Container): Container => dots,
): Promise<Contender> {
  return pixiStage(() => {
    const texture = Texture.from(makeRoundDot());
    const scale = DOT_SIZE / texture.width;
    const look = { texture, anchorX: 0.5, anchorY: 0.5, scaleX: scale, scaleY: scale, alpha: DOT_ALPHA };
    const particles = Array.from(
      { length: count },
      (_, at) => new Particle({ ...look, tint: PALETTE[at % PALETTE.length] }),
    );
    const container = new ParticleContainer({ texture, particles, blendMode, dynamicProperties: { position: true } });
    container.update();
    const move = (time: number): void => {
      const progress = time / PERIOD;
      for (let at = 0; at < count; at++) {
        const x = x0[at] + (x1[at] - x0[at]) * progress;
        const y = y0[at] + (y1[at] - y0[at]) * progress;
        particles[at].x = x - WIDTH * Math.floor(x / WIDTH);
        particles[at].y = y - HEIGHT * Math.floor(y / HEIGHT);
      }
    };
    return { root: wrapUp(container), move };
  });
}
