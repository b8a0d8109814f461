import { Container, Sprite, Texture } from 'pixi.js';
import { makeImages } from '../everyday/workload.js';
import { pixiStage } from '../pixi.js';
import { type Contender, makeSwarm, PERIOD } from '../workload.js';

export function walkers(count: number): Promise<Contender> {
  const textures = makeImages(4).map((image) => Texture.from(image));
  const { x0, x1, y0, y1 } = makeSwarm(count);
  return pixiStage(() => {
    const root = new Container({ sortableChildren: true });
    const sprites = Array.from({ length: count }, (_, at) =>
      root.addChild(new Sprite({ texture: textures[Math.floor((4 * at) / count)], anchor: 0.5 })),
    );
    const move = (time: number): void => {
      const progress = 1 - Math.abs(1 - ((time / (10 * PERIOD)) % 2));
      for (let at = 0; at < count; at++) {
        const y = y0[at] + (y1[at] - y0[at]) * progress;
        sprites[at].position.set(x0[at] + (x1[at] - x0[at]) * progress, y);
        sprites[at].zIndex = y;
      }
    };
    return { root, move };
  });
}
