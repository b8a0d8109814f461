// A deck.gl whose frames are drawn when the benchmark says.

import { Deck, type Layer, OrthographicView } from '@deck.gl/core';
import { type Contender, finishWebGl, HEIGHT, makeCanvas, WIDTH } from './workload.js';

/** What deck.gl's own frame loop calls, which the benchmark does in its place. */
export interface Innards {
  animationLoop: { stop(): void };
  layerManager: { updateLayers(): void; context: { timeline: { setTime(time: number): void } } };
}

interface OpenDeck {
  readonly contender: Contender;
  show(this: void, time: number, layer: Layer): void;
  pan(this: void, shift: number): void;
}

const viewState = (shift: number): { target: [number, number, number]; zoom: number } => ({
  target: [WIDTH / 2 + shift, HEIGHT / 2, 0],
  zoom: 0,
});

export async function openDeck(): Promise<OpenDeck> {
  const canvas = document.body.appendChild(makeCanvas());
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
  const update = (time: number): void => {
    layerManager.context.timeline.setTime(time);
    layerManager.updateLayers();
  };
  const contender: Contender = {
    canvas,
    build() {},
    frame(time) {
      update(time);
      deck.redraw('benchmark');
    },
    finish: () => finishWebGl(canvas.getContext('webgl2')!),
    destroy() {
      deck.finalize();
      canvas.remove();
    },
  };
  return {
    contender,
    show(time, layer) {
      deck.setProps({ layers: [layer] });
      update(time);
    },
    pan: (shift) => deck.setProps({ viewState: viewState(shift) }),
  };
}
