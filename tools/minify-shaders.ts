// Shaders are inlined as strings, which no JavaScript minifier touches.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const FOLDER = fileURLToPath(new URL('../shaders', import.meta.url));

const readAllWgsl = (): string =>
  readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.wgsl'))
    .map((name) => readFileSync(join(FOLDER, name), 'utf8'))
    .join('\n');

const withoutComments = (code: string): string => code.replace(/\/\/.*/g, '');
const matches = (code: string, pattern: RegExp): string[] => [
  ...new Set(Array.from(code.matchAll(pattern), ([, name]) => name)),
];

/** A name that is no member and no attribute's argument. */
const NAME = /(?<![.@$\w]|@builtin\()[a-z]\w*/gi;

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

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

/** Functions keep their names, which TypeScript puts together from parts. */
function minifyWgsl(code: string): string {
  const globals = new Set(
    matches(withoutComments(readAllWgsl()), /^(?:@.*\) )?(?:var(?:<.*?>)?|const|override) (\w+)/gm),
  );
  return code
    .split(/^(?=[a-z@])/m)
    .map((declaration) => shortenLocals(declaration, globals))
    .join('');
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
