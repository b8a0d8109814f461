// deck.gl's ScatterplotLayer, given binary attributes, which is its quickest way.
import { Deck, OrthographicView } from '@deck.gl/core';
import { ScatterplotLayer } from '@deck.gl/layers';
import { type Contender, finishWebGl, HEIGHT, makeCanvas, WIDTH } from '../workload.js';
import { makeLayouts, TRANSITION } from './workload.js';

/** What deck.gl's own frame loop calls, which the benchmark does in its place. */
interface Innards {
  animationLoop: { stop(): void };
  layerManager: { updateLayers(): void; context: { timeline: { setTime(time: number): void } } };
}

export async function points(count: number, motion: 'still' | 'moves' | 'restarts'): Promise<Contender> {
  const data = makeLayouts(count).map(({ xs, ys }) => {
    const value = Float32Array.from({ length: 3 * count }, (_, at) => [xs, ys][at % 3]?.[Math.floor(at / 3)] ?? 0);
    return { length: count, attributes: { getPosition: { value, size: 3 } } };
  });
  const layers = (nth: number): ScatterplotLayer[] => [
    new ScatterplotLayer({
      id: 'points',
      data: data[nth & 1],
      radiusUnits: 'pixels',
      getRadius: 1.5,
      getFillColor: [255, 255, 255],
      transitions: motion === 'still' ? undefined : { getPosition: TRANSITION },
    }),
  ];
  const canvas = document.body.appendChild(makeCanvas());
  const viewState = (shift: number): { target: [number, number, number]; zoom: number } => ({
    target: [WIDTH / 2 + shift, HEIGHT / 2, 0],
    zoom: 0,
  });
  const deck = await new Promise<Deck<OrthographicView>>((resolve) => {
    const made: Deck<OrthographicView> = new Deck({
      canvas,
      width: WIDTH,
      height: HEIGHT,
      useDevicePixels: false,
      views: new OrthographicView(),
      viewState: viewState(0),
      deviceProps: { webgl: { antialias: false } },
      onLoad: () => setTimeout(() => resolve(made), 100),
    });
  });
  const { animationLoop, layerManager } = deck as unknown as Innards;
  animationLoop.stop();
  let starts = 0;
  const show = (nth: number): void => {
    deck.setProps({ layers: layers(nth) });
    layerManager.updateLayers();
  };
  return {
    // Interrupted in every frame, its transition never gets anywhere, so there is no movement to check.
    canvas: motion === 'restarts' ? undefined : canvas,
    build() {
      layerManager.context.timeline.setTime(0);
      show(0);
      if (motion === 'moves') show(1);
    },
    frame(time) {
      layerManager.context.timeline.setTime(time);
      if (motion === 'restarts') show(++starts);
      else if (motion === 'still') deck.setProps({ viewState: viewState(time % 7) });
      layerManager.updateLayers();
      deck.redraw('benchmark');
    },
    finish: () => finishWebGl(canvas.getContext('webgl2')!),
    destroy() {
      deck.finalize();
      canvas.remove();
    },
  };
}
