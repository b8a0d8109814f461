import { figure, ratio, type Section } from '../findings.js';
import { drawToTexture, leveret } from '../leveret.js';
import { type Contender, makeSwarm } from '../workload.js';
import { handSplat } from './floor.js';
import { dots } from './leveret.js';
import type { DotBlend } from './workload.js';

export function dotSections(scale: number): Section[] {
  const count = Math.round(1e6 * scale);
  const entrants = (blend: DotBlend): Section['entrants'] => ({
    Leveret: () => leveret(dots(makeSwarm(count), blend), drawToTexture()),
    PixiJS: async (): Promise<Contender> => (await import('./pixi.js')).dots(makeSwarm(count), blend),
  });
  return [
    {
      id: 'dots-add',
      title: `Dots: ${figure(count)} round marks of 2 pixels, added`,
      entrants: {
        ...entrants('add'),
        'Hand-written kernel': () => handSplat(makeSwarm(count)),
      },
      findings: ({ Leveret, PixiJS, ...rest }) => [
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 3),
        ratio(
          'Whole frame over the hand-written kernel',
          'frame',
          Leveret,
          rest['Hand-written kernel'],
          'at most',
          1.25,
        ),
      ],
    },
    {
      id: 'dots-normal',
      title: `Dots: ${figure(count)} round marks of 2 pixels, one over another`,
      entrants: entrants('normal'),
      findings: ({ Leveret, PixiJS }) => [
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 1),
      ],
    },
  ];
}
