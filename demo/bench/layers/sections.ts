import { figure, finding, ratio, type Section } from '../findings.js';
import { makeSwarm } from '../workload.js';
import { glowing, heat, mapped } from './leveret.js';

export function layerSections(scale: number): Section[] {
  const [dots, points] = [2e5, 1e6].map((count) => Math.round(count * scale));
  return [
    {
      id: 'bloom',
      title: `Bloom on ${figure(dots)} additive dots`,
      isNew: true,
      entrants: {
        Leveret: () => glowing(makeSwarm(dots), 8),
        'Leveret, radius 64': () => glowing(makeSwarm(dots), 64),
        PixiJS: async () => (await import('./pixi.js')).glowing(makeSwarm(dots), 8),
      },
      findings: ({ Leveret, PixiJS, 'Leveret, radius 64': wide }) => [
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 2),
        ratio('A radius of 64 over one of 8', 'frame', wide, Leveret, 'at most', 1.5),
      ],
    },
    {
      id: 'density',
      title: `Density of ${figure(points)} moving points`,
      isNew: true,
      entrants: {
        Leveret: () => heat(makeSwarm(points)),
        'deck.gl': async () => (await import('./deck.js')).heat(makeSwarm(points)),
      },
      findings: ({ Leveret, 'deck.gl': deck }) => [
        ratio('Whole frame, faster than deck.gl', 'frame', deck, Leveret, 'at least', 3),
        finding('Most uploaded in a frame', Leveret.uploaded / 1024, ' KB', 'at most', 1),
      ],
    },
    {
      id: 'minimap',
      title: `A minimap of ${figure(points)} additive dots`,
      isNew: true,
      entrants: { Without: () => mapped(makeSwarm(points), false), With: () => mapped(makeSwarm(points), true) },
      findings: ({ Without, With }) => [
        finding('More dispatches that evaluate', With.dispatches - Without.dispatches, '', 'at most', 0),
        ratio('Whole frame with it, over that without', 'frame', With, Without),
      ],
    },
  ];
}
