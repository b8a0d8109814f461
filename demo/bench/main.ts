// The benchmark's page.
import { element, find } from '../gallery/dom.js';
import { figure } from './findings.js';
import { hardwareReport } from './hardware/report.js';
import { type Lane, measure, type Measurement } from './measure.js';
import { describeMachine, type Outcome, toMarkdown, verdict } from './report.js';
import { chooseSections } from './sections.js';

const status = find('#status', HTMLElement);
const progress = find('progress', HTMLProgressElement);
const output = find('textarea', HTMLTextAreaElement);
const results = find('#results', HTMLElement);
const start = find('#start', HTMLButtonElement);
const hardware = find('#hardware', HTMLButtonElement);
const copy = find('#copy', HTMLButtonElement);
const size = find('select', HTMLSelectElement);

function chart(outcome: Outcome, key: 'main' | 'frame', caption: string): HTMLElement {
  const entries = Object.entries(outcome.results);
  const longest = Math.max(...entries.map(([, result]) => result[key]));
  const bars = entries.flatMap(([name, result]) => {
    const bar = element('span', {
      className: /^(PixiJS|Phaser|GSAP|Hand|Empty|three|deck)/.test(name) ? 'bar' : 'bar ours',
    });
    bar.style.width = `${(100 * result[key]) / longest}%`;
    return [
      element('span', {}, name),
      element('span', {}, bar),
      element('span', { className: 'number' }, `${figure(result[key])} ms`),
    ];
  });
  return element('figure', {}, element('figcaption', {}, caption), element('div', { className: 'bars' }, ...bars));
}

function show(outcome: Outcome): void {
  const rows = outcome.findings.map((found) =>
    element(
      'tr',
      {},
      ...[found.work, found.result, found.target].map((text) => element('td', {}, text)),
      element('td', { className: verdict(found) }, verdict(found)),
    ),
  );
  const charts = element(
    'div',
    { className: 'charts' },
    chart(outcome, 'main', 'Main thread a frame'),
    chart(outcome, 'frame', 'Whole frame'),
  );
  results.append(element('section', {}, element('h2', {}, outcome.title), charts, element('table', {}, ...rows)));
}

async function openFrame(): Promise<Lane> {
  const frame = element('iframe', { src: 'contender.html', hidden: true });
  await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
  const { contender } = frame.contentWindow as unknown as { contender: Omit<Lane, 'close'> };
  return { ...contender, close: () => Promise.resolve(frame.remove()) };
}

/** Runs the sections with these ids, or all of them, and hands each one's Markdown to `print`. */
async function runBenchmark(scale: number, ids: string[], print: (markdown: string) => void): Promise<void> {
  const chosen = chooseSections(scale, ids);
  const machine = await describeMachine();
  results.replaceChildren();
  print(machine);
  for (const [at, section] of chosen.entries()) {
    const measured: Record<string, Measurement> = {};
    const names = Object.keys(section.entrants);
    // Frames share their page's heap, so here each contender is gone before the next is built.
    for (const [nth, name] of names.entries()) {
      status.textContent = `${section.title}: ${name}`;
      progress.value = (at + nth / names.length) / chosen.length;
      [measured[name]] = await measure([{ scale, section: section.id, name, open: openFrame }]);
    }
    // The targets are for the full size.
    const findings = section
      .findings(measured)
      .map((found) => (scale === 1 ? found : { ...found, target: '', met: undefined }));
    const outcome = { title: section.title, results: measured, findings };
    show(outcome);
    print(toMarkdown(outcome));
  }
  progress.value = 1;
  status.textContent = `Done. ${machine}`;
}

async function whileBusy(work: () => Promise<void>): Promise<void> {
  start.disabled = hardware.disabled = copy.disabled = true;
  output.value = '';
  await work().catch((error: unknown) => (status.textContent = String(error)));
  start.disabled = hardware.disabled = copy.disabled = false;
}

/** A browser may refuse when the click was long ago. */
const copyOutput = (): Promise<boolean> =>
  navigator.clipboard.writeText(output.value).then(
    () => true,
    () => false,
  );

start.onclick = () =>
  whileBusy(() =>
    runBenchmark(
      Number(size.value),
      new URLSearchParams(location.search).getAll('only'),
      (markdown) => (output.value += `${markdown}\n\n`),
    ),
  );

hardware.onclick = () =>
  whileBusy(async () => {
    output.value = await hardwareReport(
      Number(size.value),
      find('#stage', HTMLElement),
      (text) => (status.textContent = text),
    );
    output.rows = output.value.split('\n').length;
    status.textContent = (await copyOutput()) ? 'Done. The report has been copied.' : 'Done. Copy the report below.';
  });

copy.onclick = () => {
  output.select();
  void copyOutput();
};

describeMachine().then(
  (machine) => {
    status.textContent = machine;
    if (machine.startsWith('SOFTWARE')) size.value = '0.01';
  },
  (error: Error) => (status.textContent = error.message),
);
