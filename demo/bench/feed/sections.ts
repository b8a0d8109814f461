import { figure, finding, ratio, type Section } from '../findings.js';
import { computeOnly, leveret } from '../leveret.js';
import { churning, copying, feed, filling, interrupting } from './leveret.js';
import { FRAMES_A_MESSAGE } from './workload.js';

export function feedSections(scale: number): Section[] {
  const [few, vehicles, many] = [1e4, 1e5, 1e6].map((count) => Math.max(200, Math.round(count * scale)));
  return [
    {
      id: 'feed',
      title: `Feed: ${figure(vehicles)} vehicles with heading, for one message and ${FRAMES_A_MESSAGE} frames`,
      isNew: true,
      entrants: {
        Leveret: () => feed(vehicles),
        PixiJS: async () => (await import('./pixi.js')).feed(vehicles),
        'deck.gl': async () => (await import('./deck.js')).feed(vehicles),
      },
      findings: ({ Leveret, PixiJS, 'deck.gl': deck }) => [
        ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret, 'at least', 10),
        ratio('Whole frames, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 1),
        ratio('Whole frames, faster than deck.gl', 'frame', deck, Leveret, 'at least', 1),
      ],
    },
    {
      id: 'rows',
      title: 'Changing, deleting and adding 100 rows each, without drawing',
      isNew: true,
      entrants: { Few: () => leveret(churning(few), computeOnly), Many: () => leveret(churning(many), computeOnly) },
      findings: ({ Few, Many }) => [
        ratio(`Main thread among ${figure(many)} over that among ${figure(few)}`, 'main', Many, Few, 'at most', 1.25),
        finding('Most uploaded for each 100', Many.uploaded / 3 / 1024, ' KB', 'at most', 16),
      ],
    },
    {
      id: 'bulk',
      title: `Changes to all of ${figure(many)} rows`,
      isNew: true,
      entrants: {
        'Put at once': () => filling(many, many),
        'Put 1,000 at a time': () => filling(many, 1000),
        'A glide interrupted': () => interrupting(many, false),
        'The same, with its upload': () => interrupting(many, true),
        'Copying the columns': () => copying(many),
      },
      findings: (results) => [
        ratio(
          'Growing over putting at once',
          'main',
          results['Put 1,000 at a time'],
          results['Put at once'],
          'at most',
          3,
        ),
        ratio(
          'Interrupting over copying',
          'main',
          results['A glide interrupted'],
          results['Copying the columns'],
          'at most',
          5,
        ),
        ratio(
          'The same, with its upload',
          'main',
          results['The same, with its upload'],
          results['Copying the columns'],
        ),
      ],
    },
  ];
}
