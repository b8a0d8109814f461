// Results as Markdown, for the terminal and for copying from the page.
import { adapterInfo, isSoftware } from '../gallery/adapter.js';
import { figure, type Finding } from './findings.js';
import type { Measurement } from './measure.js';

export interface Outcome {
  readonly title: string;
  readonly results: Record<string, Measurement>;
  readonly findings: readonly Finding[];
}

const cell = (value: number): string => (Number.isFinite(value) ? figure(value) : '');

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export const verdict = ({ met }: Finding): string => (met === undefined ? '' : met ? 'met' : 'missed');

export function toMarkdown({ title, results, findings }: Outcome): string {
  const measured = Object.entries(results).map(([name, { main, frame, build, first, heap, lit }]) => [
    name,
    ...[main, frame, build, first, Math.max(0, Math.round(heap / 1e5) / 10), 100 * lit].map(cell),
  ]);
  return [
    `### ${title}`,
    table(
      ['Contender', 'Main thread, ms', 'Whole frame, ms', 'Build, ms', 'First frame, ms', 'Heap, MB', 'Lit, %'],
      measured,
    ),
    table(
      ['Work', 'Result', 'Target', ''],
      findings.map((found) => [found.work, found.result, found.target, verdict(found)]),
    ),
  ].join('\n\n');
}

export async function describeMachine(): Promise<string> {
  const info = await adapterInfo();
  if (!info)
    throw new Error(
      'This browser has no WebGPU adapter. Open the page in a current Chrome or Edge, with graphics acceleration on.',
    );
  const adapter = [info.vendor, info.architecture, info.device, info.description].filter(Boolean).join(' ');
  const kind = isSoftware(info) ? 'SOFTWARE GPU' : 'Hardware GPU';
  const browser = /Chrome\/\d+/.exec(navigator.userAgent)?.[0] ?? navigator.userAgent;
  return `${kind} (${adapter}), ${navigator.hardwareConcurrency} cores, ${browser}`;
}
