// Shaders are inlined as strings, which no JavaScript minifier touches.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const read = (folder: string, ending: string): string =>
  readdirSync(here(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(join(here(folder), name), 'utf8'))
    .join('\n');

const withoutComments = (code: string): string => code.replace(/\/\/.*/g, '');
const matches = (code: string, pattern: RegExp): string[] => [
  ...new Set(Array.from(code.matchAll(pattern), ([, name]) => name)),
];

/** A name that is no member and no attribute's argument. */
const NAME = /(?<![.@$\w]|@builtin\()[a-z]\w*/gi;
/** TypeScript puts these names together from parts. */
const COMPOSED = /^(op|wide|curve|turn)_|_(vertex|fragment|table_word)$/;

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** Short names for the functions that only shaders call. */
function functionNames(shaders: string): Map<string, string> {
  const mentioned = new Set(read('../src', '.ts').match(/\w+/g));
  const own = matches(shaders, /\bfn (\w+)/g).filter((name) => !mentioned.has(name) && !COMPOSED.test(name));
  return new Map(own.map((name, nth) => [name, `${LETTERS[Math.floor(nth / 26)].toUpperCase()}${LETTERS[nth % 26]}`]));
}

/** Names that shadow one of the module's are left alone, and so is a kernel's frame, whose generated lines use its names. */
function shortenLocals(declaration: string, globals: ReadonlySet<string>): string {
  if (!/\bfn /.test(declaration) || declaration.includes('$')) return declaration;
  const locals = [...matches(declaration, /(\w+):/g), ...matches(declaration, /\b(?:let|var) (\w+)/g)].filter(
    (name) => !globals.has(name),
  );
  const short = new Map(
    [...new Set(locals)].map((name, nth) => [name, LETTERS[nth % 26] + (nth < 26 ? '' : Math.floor(nth / 26) + '_')]),
  );
  return declaration.replace(NAME, (name, at: number) =>
    declaration[at + name.length] === '(' ? name : (short.get(name) ?? name),
  );
}

function minifyWgsl(code: string): string {
  const shaders = withoutComments(read('../shaders', '.wgsl'));
  const globals = new Set(matches(shaders, /^(?:@.*\) )?(?:var(?:<.*?>)?|const|override) (\w+)/gm));
  const functions = functionNames(shaders);
  return code
    .split(/^(?=[a-z@])/m)
    .map((declaration) => shortenLocals(declaration, globals))
    .join('')
    .replace(NAME, (name, at: number, all: string) =>
      all[at + name.length] === '(' ? (functions.get(name) ?? name) : name,
    );
}

export const minifyShaders: Plugin = {
  name: 'minify-shaders',
  enforce: 'pre',
  load(id) {
    if (!/\.(wgsl|vert|frag|glsl)\?raw$/.test(id)) return undefined;
    const file = id.slice(0, -'?raw'.length);
    this.addWatchFile(file);
    const code = withoutComments(readFileSync(file, 'utf8'));
    const compact = (file.endsWith('.wgsl') ? minifyWgsl(code) : code)
      .replace(/\s+/g, ' ')
      .replace(/ ?([{}()[\],;:*/?|]) ?/g, '$1')
      .replace(/(?<=[\w)\]]) ([-+=<>!&%^]+) (?=[\w(])/g, '$1');
    return `export default ${JSON.stringify(`${compact}\n`)};`;
  },
};
