// npm run bench [-- section ... --against revision]
// Each contender has a browser to itself, so that none shares a heap, a JIT or a GPU process with another.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ratio, type Section } from '../demo/bench/findings.js';
import { type Entry, type Lane, measure } from '../demo/bench/measure.js';
import { toMarkdown } from '../demo/bench/report.js';
import { chooseSections } from '../demo/bench/sections.js';
import { launchBrowser, ROOT, serveProject, type Site } from './browser.js';
import { BASICS, buildPackage, bundle, kilobytesOf } from './bundle-size.js';

const EXTRAS = [
  'webgl',
  'loadAtlas',
  'simulate,rule',
  'dataset',
  'layer',
  'layer,bloom,trails,density,shader',
  'mapOverlay',
  'path',
  'calc',
  'keyframes',
  'textTexture',
  'collide',
];

function bundleSizes(): string {
  buildPackage();
  const size = kilobytesOf(bundle(BASICS));
  const extras = EXTRAS.map((names) => `${names} ${(kilobytesOf(bundle([...BASICS, names])) - size).toFixed(1)}`);
  return `### Size\n\n${BASICS.join(', ')}, minified and gzipped: ${size.toFixed(1)} KB\n\nMore, in KB, with: ${extras.join(', ')}`;
}

/** JSON has no NaN, which stands for a figure that a contender can't give. */
const withNaN = (_: string, value: unknown): unknown => value ?? NaN;

async function openBrowser({ url }: Site): Promise<Lane & { describeMachine(): Promise<string> }> {
  const browser = await launchBrowser();
  const [page] = await browser.pages();
  await page.goto(`${url}demo/bench/contender.html`);
  const call = async <Result>(method: string, ...args: unknown[]): Promise<Result> => {
    const json = await page.evaluate(`contender.${method}(...${JSON.stringify(args)}).then(JSON.stringify)`);
    return JSON.parse(json as string, withNaN) as Result;
  };
  return {
    warmUp: (...args) => call('warmUp', ...args),
    takeTurn: () => call('takeTurn'),
    conclude: () => call('conclude'),
    describeMachine: () => call('describeMachine'),
    close: () => browser.close(),
  };
}

function packagesAt(revision: string): Record<string, string> {
  const manifest = execFileSync('git', ['show', '--end-of-options', `${revision}:package.json`], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  return (JSON.parse(manifest) as { devDependencies: Record<string, string> }).devDependencies;
}

/** Serves the benchmark as it is now with the library as it was. */
function serveRevision(revision: string): Promise<Site> {
  const folder = join(ROOT, '.bench');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const input = execFileSync('git', ['archive', '--end-of-options', revision, 'src', 'shaders', 'tsconfig.json'], {
    cwd: ROOT,
    maxBuffer: 2 ** 28,
  });
  execFileSync('tar', ['-x', '-C', folder], { input });
  const dropped = Object.entries(packagesAt(revision)).filter(
    ([name]) => !existsSync(join(ROOT, 'node_modules', name)),
  );
  const wanted = dropped.map(([name, version]) => `${name}@${version}`);
  if (wanted.length > 0)
    execFileSync('npm', ['install', '--prefix', folder, '--no-save', '--ignore-scripts', ...wanted]);
  return serveProject([], join(folder, 'src/index.ts'));
}

async function runSection(section: Section, site: Site, earlier: Site | undefined): Promise<string> {
  const entry = (name: string, from: Site): Entry => ({
    scale: 1,
    section: section.id,
    name,
    open: () => openBrowser(from),
  });
  const entries = new Map(Object.keys(section.entrants).map((name) => [name, entry(name, site)]));
  if (section.isNew) earlier = undefined;
  if (earlier && entries.has('Leveret')) entries.set('Leveret, before', entry('Leveret', earlier));
  const measured = await measure([...entries.values()]);
  const results = Object.fromEntries([...entries.keys()].map((name, at) => [name, measured[at]]));
  const findings = section.findings(results);
  const { Leveret: now, 'Leveret, before': before } = results;
  if (before) {
    findings.push(ratio('Main thread, faster than before', 'main', before, now));
    findings.push(ratio('Whole frame, faster than before', 'frame', before, now));
  }
  return toMarkdown({ title: section.title, results, findings });
}

async function runSections(sections: readonly Section[], against: string | undefined): Promise<void> {
  const earlier = against === undefined ? undefined : await serveRevision(against);
  const site = await serveProject();
  try {
    const lane = await openBrowser(site);
    console.log(`${await lane.describeMachine().finally(() => lane.close())}\n`);
    for (const section of sections) console.log(`${await runSection(section, site, earlier)}\n`);
  } finally {
    await site.close();
    await earlier?.close();
  }
}

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { against: { type: 'string' } } });
  const ids = positionals.filter((id) => id !== 'size');
  if (positionals.length === 0 || ids.length > 0) await runSections(chooseSections(1, ids), values.against);
  if (positionals.length === 0 || positionals.includes('size')) console.log(bundleSizes());
}
