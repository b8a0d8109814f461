import { Container, Rectangle } from 'pixi.js';
import { BloomFilter } from 'pixi-filters';
import { dots } from '../dots/pixi.js';
import { type Contender, HEIGHT, type Swarm, WIDTH } from '../workload.js';

/** Its blur's strength is about one standard deviation. It has the filter's default of four passes each way. */
export const glowing = (swarm: Swarm, radius: number): Promise<Contender> =>
  dots(swarm, 'add', (particles) => {
    const filters = [new BloomFilter({ strength: radius / 2 })];
    return Object.assign(new Container({ children: [particles], filters }), {
      filterArea: new Rectangle(0, 0, WIDTH, HEIGHT),
    });
  });
