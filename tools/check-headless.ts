// npm run check:headless [-- deno]
// Runs the built package with no canvas and no shims, on a software GPU: in Node, or with `deno` in a Deno from npm.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { lavapipe, ROOT, swiftShader } from './browser.js';
import { buildPackage } from './bundle-size.js';

const RUNTIMES: Record<string, string[]> = {
  node: [process.execPath],
  deno: ['npx', '--yes', 'deno@2.9.6', 'run', '--allow-all', '--unstable-webgpu', '--no-lock'],
};

/** The example's bar grows across its 320 pixels in 30 frames. */
function checkFrames(folder: string): void {
  for (const frame of [0, 3, 15, 27]) {
    const { data, width } = PNG.sync.read(readFileSync(join(folder, `${String(frame).padStart(3, '0')}.png`)));
    const bar = data
      .subarray(4 * width * 175, 4 * width * 176)
      .filter((value, at) => at % 4 === 0 && value === 255).length;
    const colours = new Set(new Uint32Array(Uint8Array.from(data).buffer)).size;
    if (bar !== (320 * frame) / 30 || colours < 100)
      throw new Error(`Frame ${frame} has a bar of ${bar} pixels and ${colours} colours.`);
  }
}

/** Chromium keeps a Vulkan loader beside its driver, and the system may have none. */
function vulkanEnvironment(driver: string): NodeJS.ProcessEnv {
  const loader = join(dirname(driver), 'libvulkan.so.1');
  return { VK_ICD_FILENAMES: driver, ...(existsSync(loader) && { LD_PRELOAD: loader }) };
}

export async function main([runtime = 'node']: string[]): Promise<void> {
  if (!Object.hasOwn(RUNTIMES, runtime)) throw new Error(`There is no runtime '${runtime}'. Use node or deno.`);
  const [command, ...args] = RUNTIMES[runtime];
  const driver = runtime === 'node' ? await swiftShader() : lavapipe();
  const options = {
    cwd: ROOT,
    stdio: 'inherit',
    env: { ...process.env, ...(driver && vulkanEnvironment(driver)) },
    timeout: 300_000,
  } as const;
  const folder = mkdtempSync(join(tmpdir(), 'leveret-frames-'));
  try {
    buildPackage();
    execFileSync(command, [...args, 'test/support/headless.js'], options);
    execFileSync(command, [...args, 'examples/frames.js', folder], options);
    checkFrames(folder);
    console.log(`In ${runtime}: draws, reads, picks, and renders the example's frames.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
