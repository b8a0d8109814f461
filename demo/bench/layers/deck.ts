// deck.gl's HeatmapLayer, given new binary positions in each frame. Working those out is not timed.
import { HeatmapLayer } from '@deck.gl/aggregation-layers';
import { openDeck } from '../deck.js';
import { type Contender, HEIGHT, PERIOD, type Swarm, WIDTH } from '../workload.js';
import { HEAT_COLOURS, HEAT_RADIUS } from './workload.js';

export async function heat({ count, x0, x1, y0, y1 }: Swarm): Promise<Contender> {
  const { contender, show } = await openDeck();
  const weights = { value: new Float32Array(count).fill(1), size: 1 };
  let value = new Float32Array(0);
  return {
    ...contender,
    simulate(time) {
      value = new Float32Array(3 * count);
      for (let at = 0; at < count; at++) {
        const x = x0[at] + ((x1[at] - x0[at]) * time) / PERIOD;
        const y = y0[at] + ((y1[at] - y0[at]) * time) / PERIOD;
        value[3 * at] = x - WIDTH * Math.floor(x / WIDTH);
        value[3 * at + 1] = y - HEIGHT * Math.floor(y / HEIGHT);
      }
    },
    frame(time) {
      const data = { length: count, attributes: { getPosition: { value, size: 3 }, getWeight: weights } };
      // Its radius is three standard deviations. The smaller of its textures is a little coarser than the canvas.
      const look = { radiusPixels: 1.5 * HEAT_RADIUS, colorRange: HEAT_COLOURS, weightsTextureSize: 1024 };
      show(time, new HeatmapLayer({ id: 'heat', data, ...look }));
      contender.frame(time);
    },
  };
}
