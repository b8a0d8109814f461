// What users compile against: the declarations that the build emits.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseSync } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as leveret from 'leveret';
import { plotCurves } from '../../tools/plots.js';

const scratch = mkdtempSync(join(tmpdir(), 'leveret-types-'));
const pages = ['README.md', ...readdirSync('docs').flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : []))];

function tsc(...args: string[]) {
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', ...args], {
    encoding: 'utf8',
  });
  return { stdout, status };
}

const installed = (name: string) => join(process.cwd(), 'node_modules', name);

function compile(name: string, files: string[]) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2022',
    module: 'esnext',
    moduleDetection: 'force',
    types: [],
    paths: {
      leveret: ['./types/index.d.ts'],
      react: [installed('@types/react')],
      vue: [installed('@vue/runtime-core')],
    },
  };
  writeFileSync(join(scratch, `${name}.json`), JSON.stringify({ compilerOptions, files }));
  return tsc('-p', join(scratch, `${name}.json`));
}

const PASSES = { stdout: '', status: 0 };

beforeAll(() => expect(tsc('--outDir', join(scratch, 'types'))).toEqual(PASSES));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Every declaration that the index exports or that one of those names, with its comments. */
function reachable() {
  const declarations = new Map<string, string>();
  for (const file of readdirSync(join(scratch, 'types'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.d.ts'),
  )) {
    const text = readFileSync(join(scratch, 'types', file), 'utf8');
    let previousEnd = 0;
    for (const { start, end } of parseSync(file, text).program.body) {
      const name = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type(?! \{)|const|function) (\w+)/.exec(
        text.slice(start, end),
      )?.[1];
      if (name)
        declarations.set(`${file}#${name}`, (declarations.get(`${file}#${name}`) ?? '') + text.slice(previousEnd, end));
      previousEnd = end;
    }
  }
  const resolve = (file: string, name: string) => {
    if (declarations.has(`${file}#${name}`)) return [`${file}#${name}`];
    const from = new RegExp(`[{ ]${name}[, ][^;]*from '(.*)\\.js'`).exec(
      readFileSync(join(scratch, 'types', file), 'utf8'),
    )?.[1];
    return from ? [`${join(dirname(file), from)}.d.ts#${name}`] : [];
  };
  const exported = readFileSync(join(scratch, 'types/index.d.ts'), 'utf8')
    .replace(/from '.*'|\b(export|type)\b/g, '')
    .match(/\w+/g)!;
  const keys = new Set(exported.flatMap((name) => resolve('index.d.ts', name)));
  for (const key of keys) {
    const words = withoutComments(declarations.get(key)!).match(/\b[A-Z]\w+/g) ?? [];
    for (const word of words) for (const found of resolve(key.split('#')[0], word)) keys.add(found);
  }
  const entries = [...keys].map((key) => ({ name: key.split('#')[1], text: declarations.get(key)! }));
  return { exported, entries: entries.sort((a, b) => (a.name < b.name ? -1 : 1)) };
}

const withoutComments = (text: string) => text.replace(/^\s*\/\*\*[^]*?\*\/\n|^\s*#private;\n/gm, '').trim();

test('the public API is the one on record', async () => {
  const { exported, entries } = reachable();
  const head = `Values: ${Object.keys(leveret).sort().join(', ')}\n\nTypes: ${exported
    .filter((name) => !(name in leveret))
    .sort()
    .join(', ')}`;
  await expect(`${[head, ...entries.map(({ text }) => withoutComments(text))].join('\n\n')}\n`).toMatchFileSnapshot(
    '../public-api.txt',
  );
});

test('every export has TSDoc', () => {
  const { exported, entries } = reachable();
  expect(
    entries
      .filter(({ name, text }) => exported.includes(name) && !text.trim().startsWith('/**'))
      .map(({ name }) => name),
  ).toEqual([]);
  expect(entries.length).toBeGreaterThanOrEqual(exported.length);
});

test('the types take anims, read as numbers, and refuse wrong lengths and unknown names', () => {
  copyFileSync('test/support/typed.ts', join(scratch, 'typed.ts'));
  expect(compile('typed', ['typed.ts'])).toEqual(PASSES);
});

test("the docs' code samples compile", () => {
  const given = `
    declare const canvas: HTMLCanvasElement;
    declare const scene: import('leveret').Scene;
    declare const sprite: import('leveret').Sprite;
    declare const batch: import('leveret').Batch;
    declare const texture: import('leveret').Texture;
    declare const renderer: import('leveret').Renderer;`;
  writeFileSync(join(scratch, 'given.d.ts'), given);
  const samples = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/```ts\n([^]*?)```/g)].map(([, code], nth) => {
      // The guide's steps make up one program.
      const file = `${page.replace(/\W/g, '-')}-${page.endsWith('guide.md') ? 0 : nth}.ts`;
      appendFileSync(join(scratch, file), code);
      return file;
    }),
  );
  expect(samples.length).toBeGreaterThan(15);
  expect(compile('samples', ['given.d.ts', ...samples])).toEqual(PASSES);
});

test("the docs' links lead somewhere, and their plots are of today's curves", () => {
  const links = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#:]+)[)#]/g)].map(([, link]) => join(dirname(page), link)),
  );
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
  expect(pages.slice(1).filter((page) => !links.includes(page))).toEqual([]);
  expect(readFileSync('docs/curves.svg', 'utf8')).toBe(plotCurves());
});
