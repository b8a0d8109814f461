// What a user's bundler keeps of the built package.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, type Rolldown } from 'vite';
import { ROOT } from './browser.js';

export const BASICS = ['createRenderer', 'Scene', 'lerp', 'wrap', 'random', 'loadTexture'];

export function buildPackage(): void {
  execFileSync('npm', ['run', 'build', '--silent'], { cwd: ROOT, stdio: 'pipe' });
}

/** A program that imports these, minified. Call `buildPackage` first. */
export async function bundle(names: readonly string[]): Promise<string> {
  const entry = join(ROOT, 'program.js');
  const built = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      {
        name: 'program',
        enforce: 'pre',
        resolveId: (id) => (id === entry ? id : undefined),
        load: (id) => (id === entry ? `export { ${names.join()} } from './dist/leveret.js';` : undefined),
      },
    ],
    build: {
      write: false,
      target: 'es2023',
      lib: { entry, formats: ['es'] },
      rolldownOptions: { output: { minify: true, comments: false } },
    },
  });
  return (built as Rolldown.RolldownOutput[])[0].output[0].code;
}

export const kilobytesOf = (code: string): number => gzipSync(code).length / 1024;
