import { figure, finding, ratio, type Section } from '../findings.js';

const ours = (): Promise<typeof import('./leveret.js')> => import('./leveret.js');

export function mapSections(scale: number): Section[] {
  const count = Math.round(1e6 * scale);
  return [
    {
      id: 'map',
      title: `${figure(count)} moving points on a MapLibre map that pans, with the map's own work`,
      isNew: true,
      entrants: {
        Leveret: async () => (await ours()).onMap(count, true),
        'Leveret, still points': async () => (await ours()).onMap(count, false),
        'deck.gl': async () => (await import('./deck.js')).onMap(count),
        'Empty map': async () => (await ours()).bareMap(),
      },
      findings: ({ Leveret, 'deck.gl': deck, 'Leveret, still points': still }) => [
        ratio('Main thread, faster than deck.gl', 'main', deck, Leveret, 'at least', 20),
        ratio('Whole frame, faster than deck.gl', 'frame', deck, Leveret, 'at least', 2),
        finding('Most uploaded in a frame', Leveret.uploaded / 1024, ' KB', 'at most', 1),
        finding('Dispatches that evaluate still points', still.dispatches, '', 'at most', 0),
      ],
    },
  ];
}
