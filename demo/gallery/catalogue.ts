// The demos, and what the gallery needs to know of each.
import type { Renderer, Scene } from 'leveret';

import { PRESETS } from '../demos/data/presets.js';

export type Settings = Record<string, number | string>;

/** A demo runs its own loop. It gives the scene whose clock is to be driven, its renderer, and whatever else has to be ended. */
export type Running = [Scene, Renderer, ...(Renderer | (() => void))[]];

export interface DemoModule {
  /** `onEdit` takes the function that uses an edited rule, and that throws if the rule has a fault. */
  default(
    stage: HTMLElement,
    settings: Settings,
    say: (text: string) => void,
    onEdit: (use: (text: string) => void) => void,
  ): Promise<Running>;
}

export interface Control {
  readonly name: string;
  readonly label: string;
  readonly initial: number | string;
  /** What to start with on a software adapter, or on the fallback. */
  readonly light?: number;
  /** A slider's stops. Without them, the control is a line of text. */
  readonly stops?: readonly number[];
}

export interface Demo {
  readonly id: string;
  readonly title: string;
  readonly blurb: string;
  readonly controls?: readonly Control[];
  /** How to play with it, by pointer and by keyboard. */
  readonly hint?: string;
  /** A good moment for a still picture. */
  readonly poster: number;
  /** It is given an element to put a map in, and not a canvas. */
  readonly hasMap?: boolean;
  /** A still picture of it is drawn a few times on the way, to leave its trails. */
  readonly hasTrails?: boolean;
  /** Rules by name, for one that has an editor. */
  readonly presets?: Record<string, string>;
}

const COUNTS = [1000, 2000, 4000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000, 1_000_000];

function count(initial: number, light: number, most = 1_000_000, label = 'Sprites'): Control {
  return { name: 'count', label, initial, light, stops: COUNTS.filter((stop) => stop <= most) };
}

export const DEMOS: readonly Demo[] = [
  {
    id: 'playground',
    title: 'Playground',
    blurb: 'A million particles under a rule that you can edit as it runs, and rewind.',
    controls: [count(1_000_000, 20_000, 1_000_000, 'Particles')],
    hint: 'Push them with the pointer, or with Enter. Then drag the time back.',
    poster: 3000,
    hasTrails: true,
    presets: PRESETS,
  },
  {
    id: 'replay',
    title: 'Flight replay',
    blurb: 'Real departures (U.S. BTS and FAA) on estimated arcs, over a MapLibre map. Red is late.',
    controls: [count(100_000, 4000, 200_000, 'Flights')],
    hint: 'Move the time either way. Drag, scroll, and drag with the right button to tilt. Or use the arrow keys.',
    poster: 12_000,
    hasMap: true,
  },
  {
    id: 'explorer',
    title: 'Flight explorer',
    blurb: 'Real flights of January 2001 (U.S. Bureau of Transportation Statistics), with filters and a density.',
    controls: [count(200_000, 20_000, 200_000, 'Flights')],
    hint: 'Drag, scroll and hover. Shift and drag for a lasso. Click a word, or press 1 to 4.',
    poster: 1500,
  },
  {
    id: 'fleet',
    title: 'Live fleet',
    blurb: 'Made-up vehicles that come, move and go, from one keyed message a second.',
    controls: [count(20_000, 2000, 100_000, 'Vehicles')],
    hint: 'Hover over a vehicle, or press Enter. Drag to pan and scroll to zoom.',
    poster: 2400,
  },
  {
    id: 'flow',
    title: 'Flow map',
    blurb: 'Particles carried through a field of made-up wind, over a MapLibre map.',
    controls: [count(50_000, 10_000, 1_000_000, 'Particles')],
    hint: 'Drag, scroll, and drag with the right button to tilt. Or use the arrow keys.',
    poster: 1500,
    hasMap: true,
    hasTrails: true,
  },
  {
    id: 'survivors',
    title: 'The last carrot',
    blurb: 'A survivors game: a simulated horde, hit flashes, a layer of light, a minimap and a pause menu.',
    controls: [count(4000, 1000, 20_000, 'Hares')],
    hint: 'Steer with the pointer or the arrow keys. Click, or press P, to pause.',
    poster: 3000,
  },
  {
    id: 'swarm',
    title: 'A million sprites',
    blurb: 'A few formulas move them all, with no JavaScript for any of them.',
    controls: [count(1_000_000, 20_000)],
    poster: 2700,
  },
  {
    id: 'morph',
    title: 'Words',
    blurb: 'A batch is retargeted from wherever each particle is.',
    controls: [count(200_000, 20_000), { name: 'words', label: 'Words', initial: 'Leveret moves millions' }],
    poster: 1650,
  },
  {
    id: 'fireworks',
    title: 'Fireworks',
    blurb: 'Emitters in bursts, behind rockets and behind the pointer.',
    controls: [count(4000, 2000, 50_000, 'Sparks a shell')],
    hint: 'Move the pointer for a trail. Click, or press Enter, for a shell.',
    poster: 4200,
  },
  {
    id: 'paths',
    title: 'Paths and chains',
    blurb: 'Bézier curves in a looping chain, each spark at its own phase.',
    controls: [count(100_000, 20_000)],
    poster: 1300,
  },
  {
    id: 'followers',
    title: 'Followers',
    blurb: 'Each joint follows the last, and the first follows you.',
    hint: 'Move the pointer over it.',
    poster: 2500,
  },
  {
    id: 'crowd',
    title: 'A crowd of hares',
    blurb: 'Flipbooks, a camera, culling and picking, all on the GPU.',
    controls: [
      count(200_000, 10_000),
      { name: 'zoom', label: 'Zoom, %', initial: 100, stops: [3, 6, 12, 25, 50, 100, 200] },
    ],
    hint: 'Drag to pan, scroll to zoom, click a hare. Or use the arrow keys, + and -, and Enter.',
    poster: 1000,
  },
  {
    id: 'game',
    title: 'Carrot catch',
    blurb: 'A small game made of Animation and Task.',
    hint: 'Catch the carrots with the pointer, or with the left and right arrow keys.',
    poster: 2500,
  },
  { id: 'easing', title: 'Every curve', blurb: 'The 31 named curves, and some of your own.', poster: 1700 },
  { id: 'extend', title: 'Extend modes', blurb: 'What an anim does before its start and after its end.', poster: 5900 },
  {
    id: 'parity',
    title: 'GPU against CPU',
    blurb: 'One scene, two evaluators, and the difference between them.',
    controls: [count(20_000, 10_000, 200_000)],
    poster: 2000,
  },
];

const modules = import.meta.glob<DemoModule>('../demos/*.ts');
const sources = import.meta.glob<string>('../demos/*.ts', { query: '?raw', import: 'default' });

export const loadDemo = ({ id }: Demo): Promise<DemoModule> => modules[`../demos/${id}.ts`]();
export const loadSource = ({ id }: Demo): Promise<string> => sources[`../demos/${id}.ts`]();
