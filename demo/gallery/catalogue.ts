// The demos, and what the gallery needs to know of each.
import type { Renderer, Scene } from 'leveret';

export type Settings = Record<string, number | string>;

export interface DemoModule {
  default(canvas: HTMLCanvasElement, settings: Settings, say: (text: string) => void): Promise<[Scene, ...Renderer[]]>;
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
}

const COUNTS = [1000, 2000, 4000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000, 1_000_000];

function count(initial: number, light: number, most = 1_000_000, label = 'Sprites'): Control {
  return { name: 'count', label, initial, light, stops: COUNTS.filter((stop) => stop <= most) };
}

export const DEMOS: readonly Demo[] = [
  {
    id: 'swarm',
    title: 'A million sprites',
    blurb: 'A few formulas move them all, with no JavaScript for any of them.',
    controls: [count(1_000_000, 20_000)],
    poster: 2700,
  },
  {
    id: 'explorer',
    title: 'Flight explorer',
    blurb: 'Real flights of January 2001 (U.S. Bureau of Transportation Statistics), in three layouts.',
    controls: [count(200_000, 20_000, 200_000, 'Flights')],
    hint: 'Drag, scroll and hover. Shift and drag for a lasso. Click a word, or press 1 to 5.',
    poster: 1500,
  },
  {
    id: 'replay',
    title: 'Flight replay',
    blurb: 'Real departures and airports (U.S. BTS and FAA), on estimated arcs. Red is late.',
    controls: [count(100_000, 10_000, 200_000, 'Flights')],
    hint: 'Move the time either way. Drag to pan and scroll to zoom.',
    poster: 12_000,
  },
  {
    id: 'survivors',
    title: 'The last carrot',
    blurb: 'A survivors game: depth, collisions, health bars, bursts and damage numbers.',
    controls: [count(4000, 2000, 20_000, 'Hares')],
    hint: 'Steer with the pointer or the arrow keys.',
    poster: 3000,
  },
  {
    id: 'galaxy',
    title: 'Galaxy',
    blurb: 'Every orbit is a few lines of arithmetic on random numbers.',
    controls: [count(500_000, 50_000), { name: 'twist', label: 'Twist', initial: 7, stops: [0, 2, 4, 7, 10, 14, 20] }],
    poster: 1000,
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
