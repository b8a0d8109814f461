// deck.gl's ScatterplotLayer, given binary attributes, which is its quickest way.

import { ScatterplotLayer } from '@deck.gl/layers';
import { openDeck } from '../deck.js';
import type { Contender } from '../workload.js';
import { makeLayouts, TRANSITION } from './workload.js';

export async function points(count: number, motion: 'still' | 'moves' | 'restarts'): Promise<Contender> {
  const data = makeLayouts(count).map(({ xs, ys }) => {
    const value = Float32Array.from({ length: 3 * count }, (_, at) => [xs, ys][at % 3]?.[Math.floor(at / 3)] ?? 0);
    return { length: count, attributes: { getPosition: { value, size: 3 } } };
  });
  const layer = (nth: number): ScatterplotLayer =>
    new ScatterplotLayer({
      id: 'points',
      data: data[nth & 1],
      radiusUnits: 'pixels',
      getRadius: 1.5,
      getFillColor: [255, 255, 255],
      transitions: motion === 'still' ? undefined : { getPosition: TRANSITION },
    });
  const { contender, show, pan } = await openDeck();
  let starts = 0;
  return {
    ...contender,
    // Interrupted in every frame, its transition never gets anywhere, so there is no movement to check.
    canvas: motion === 'restarts' ? undefined : contender.canvas,
    build() {
      show(0, layer(0));
      if (motion === 'moves') show(0, layer(1));
    },
    frame(time) {
      if (motion === 'restarts') show(time, layer(++starts));
      else if (motion === 'still') pan(time % 7);
      contender.frame(time);
    },
  };
}
