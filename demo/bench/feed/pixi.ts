// The feed in a ParticleContainer. The loop goes through typed arrays, and a heading is worked out once for each message.

import { Particle, ParticleContainer } from 'pixi.js';
import { pixiStage } from '../pixi.js';
import type { Contender } from '../workload.js';
import { bySecond, INTERVAL, makeFeed, type Message, VEHICLE_SIZE } from './workload.js';

export async function feed(count: number): Promise<Contender> {
  const [fromX, fromY, toX, toY, starts] = Array.from({ length: 5 }, () => new Float64Array(count));
  const places = new Map<number, number>();
  const free = Array.from({ length: count }, (_, at) => count - 1 - at);
  let particles: Particle[] = [];
  const contender = await pixiStage((texture) => {
    const [scaleX, scaleY] = VEHICLE_SIZE.map((side) => side / texture.width);
    particles = free.map(() => new Particle({ texture, anchorX: 0.5, anchorY: 0.5, scaleX, scaleY }));
    const root = new ParticleContainer({ texture, particles, dynamicProperties: { position: true, rotation: true } });
    root.update();
    const move = (time: number): void => {
      for (let at = 0; at < count; at++) {
        const progress = Math.min(1, (time - starts[at]) / INTERVAL);
        particles[at].x = fromX[at] + (toX[at] - fromX[at]) * progress;
        particles[at].y = fromY[at] + (toY[at] - fromY[at]) * progress;
      }
    };
    return { root, move };
  });
  const receive = ({ ids, x, y, gone }: Message, time: number): void => {
    for (const id of gone) {
      free.push(places.get(id)!);
      places.delete(id);
    }
    ids.forEach((id, row) => {
      const known = places.get(id);
      const at = known ?? free.pop()!;
      if (known === undefined) places.set(id, at);
      [fromX[at], fromY[at]] = known === undefined ? [x[row], y[row]] : [particles[at].x, particles[at].y];
      [toX[at], toY[at], starts[at]] = [x[row], y[row], time];
      particles[at].rotation = Math.atan2(toY[at] - fromY[at], toX[at] - fromX[at]);
    });
  };
  return bySecond(contender, makeFeed(count), receive);
}
