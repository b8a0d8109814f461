// npm run check:package
// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as the README says.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'puppeteer';
import { preview } from 'vite';
import { launchBrowser, ROOT } from './browser.js';
import { BASICS, bundle, kilobytesOf, MOST_KILOBYTES } from './bundle-size.js';

const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as {
  devDependencies: Record<string, string>;
};
const EXAMPLE = /```ts\n([^]*?)```/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))![1];

const IN_NODE = `
  import { Scene, lerp, rule, setTime, simulate } from 'leveret';
  const scene = new Scene();
  const sprite = scene.sprite({ x: lerp(0, 100, { dt: 1000 }) });
  const rise = simulate(scene, 1, { y: 0 }, rule\`y += 2 * dt\`, { step: 10 });
  const climber = scene.sprite({ y: rise.attrgetter('y', 0) });
  setTime(250);
  if (sprite.x !== 25 || climber.y !== 500) throw new Error('x is ' + sprite.x + ' and y is ' + climber.y);`;

/** A project of its own must not inherit the settings that npm hands to this script. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package|lifecycle)/i.test(name)),
);

function run(cwd: string, command: string, ...args: string[]): void {
  try {
    execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (cause) {
    const { stdout, stderr } = cause as { stdout: string; stderr: string };
    throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`, { cause });
  }
}

function makeProject(folder: string, source: string): void {
  const page = (script: string): string =>
    `<!doctype html><link rel="icon" href="data:,"><body style="margin: 0">${script}`;
  const importMap =
    '<script type="importmap">{ "imports": { "leveret": "./node_modules/leveret/dist/leveret.js" } }</script>';
  const tools = {
    vite: devDependencies.vite,
    typescript7: `npm:typescript@${devDependencies.typescript}`,
    typescript5: 'npm:typescript@5.9',
    '@webgpu/types': devDependencies['@webgpu/types'],
  };
  const files = {
    'package.json': JSON.stringify({
      type: 'module',
      private: true,
      dependencies: { leveret: source },
      devDependencies: tools,
    }),
    'main.ts': EXAMPLE,
    'index.html': page('<script type="module" src="./main.ts"></script>'),
    'plain.html': page(`${importMap}<script type="module">${EXAMPLE}</script>`),
    'in-node.js': IN_NODE,
  };
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline');
}

function checkTypes(project: string): void {
  const strict = ['--noEmit', '--strict', '--target', 'es2022', '--module', 'nodenext', 'main.ts'];
  run(project, 'node', 'node_modules/typescript7/bin/tsc', ...strict);
  run(project, 'node', 'node_modules/typescript5/bin/tsc', '--types', '@webgpu/types', ...strict);
}

/** Runs in the page, which has a PNG decoder. */
async function countColours(png: string): Promise<number> {
  const context = new OffscreenCanvas(200, 200).getContext('2d')!;
  context.drawImage(await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob()), 0, 0);
  return new Set(new Uint32Array(context.getImageData(0, 0, 200, 200).data.buffer)).size;
}

/** Serves a folder as it is, and throws unless the page draws something colourful without a complaint. */
async function checkDraws(browser: Browser, folder: string, path: string): Promise<void> {
  const server = await preview({
    configFile: false,
    root: folder,
    appType: 'mpa',
    logLevel: 'silent',
    build: { outDir: '.' },
    preview: { port: 0 },
  });
  const page = await browser.newPage();
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('console', (message) => ['error', 'warn'].includes(message.type()) && problems.push(message.text()));
  try {
    await page.goto(server.resolvedUrls!.local[0] + path);
    await page.waitForSelector('canvas');
    const deadline = Date.now() + 60_000;
    while ((await page.evaluate(countColours, await page.screenshot({ encoding: 'base64' }))) < 50) {
      if (Date.now() > deadline) throw new Error('The canvas stayed blank.');
    }
  } catch (error) {
    problems.push(String(error));
  }
  await page.close();
  await server.close();
  if (problems.length > 0) throw new Error(`${join(folder, path)}: ${problems.join('\n')}`);
}

/** Text that only each of these exports has. */
const TRACES = {
  webgl: '#version 300',
  calc: 'smoothstep',
  keyframes: 'Sort each track',
  path: 'SvgPath',
  loadAtlas: 'TextureAtlas',
  textTexture: 'measureText',
  collide: 'pairs, which',
  panZoom: 'pointercancel',
  simulate: 'JUMPED',
  dataset: 'op_history_seek',
  layer: 'pass_shade',
  bloom: 'excess',
  mapOverlay: 'overlayPane',
};

function checkSize(): void {
  const [basic, full] = [bundle(BASICS), bundle([...BASICS, ...Object.keys(TRACES)])];
  const size = kilobytesOf(basic).toFixed(1);
  if (Number(size) > MOST_KILOBYTES) throw new Error(`A small program is ${size} KB; the most is ${MOST_KILOBYTES}.`);
  for (const [name, trace] of Object.entries(TRACES))
    if (basic.includes(trace) || !full.includes(trace))
      throw new Error(`'${trace}' should be in a program that imports ${name}, and in no other.`);
  console.log(`A small program is ${size} KB, and what it does not import falls away.`);
}

export async function main(): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'leveret-package-'));
  const browser = await launchBrowser();
  try {
    run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
    const { name, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as Record<string, string>;
    const tarball = join(scratch, `${name}-${version}.tgz`);
    run(ROOT, 'publint', 'run', tarball, '--strict');
    run(ROOT, 'attw', tarball, '--profile', 'esm-only');
    console.log('publint and attw pass.');
    checkSize();

    for (const [kind, source] of Object.entries({
      tarball: `file:${tarball}`,
      git: `git+${pathToFileURL(ROOT).href}`,
    })) {
      const project = join(scratch, kind);
      makeProject(project, source);
      run(project, 'node', 'in-node.js');
      checkTypes(project);
      run(project, 'node', 'node_modules/vite/bin/vite.js', 'build');
      await checkDraws(browser, join(project, 'dist'), 'index.html');
      await checkDraws(browser, project, 'plain.html');
      console.log(
        `From ${kind}: evaluates in Node, compiles under TypeScript 7 and 5, and draws under Vite and in a plain page.`,
      );
    }
  } finally {
    await browser.close();
    rmSync(scratch, { recursive: true });
  }
}
