// What a user's bundler keeps of the built package.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { ROOT } from './browser.js';

export const BASICS = ['createRenderer', 'Scene', 'lerp', 'wrap', 'random', 'loadTexture'];

/** `check:package` fails if a program of the basics is larger. */
export const MOST_KILOBYTES = 121;

export function buildPackage(): void {
  execFileSync('npm', ['run', 'build', '--silent'], { cwd: ROOT, stdio: 'pipe' });
}

/** A program that imports these, minified. Call `buildPackage` first. */
export function bundle(names: readonly string[]): string {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${names.join()} } from './dist/leveret.js';`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    legalComments: 'none',
    write: false,
  });
  return outputFiles[0].text;
}

export const kilobytesOf = (code: string): number => gzipSync(code).length / 1024;
