// Finds a browser with WebGPU, and serves the project to it.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, launch } from 'puppeteer';
import { createServer, type Plugin } from 'vite';

export const ROOT = fileURLToPath(new URL('../', import.meta.url));

/** With fewer of these an adapter appears, but the device is lost when a canvas is used. */
const SOFTWARE_GPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];
const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const HEAP_FIGURES = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

const ADVICE = 'Install Chrome or Chromium, or name one: PUPPETEER_EXECUTABLE_PATH=/path/to/chrome npm test';

function installedBrowser(): string | undefined {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env;
  const names = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'];
  return [
    ...PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[PROGRAMFILES, LOCALAPPDATA].flatMap((folder) =>
      folder ? [join(folder, 'Google/Chrome/Application/chrome.exe')] : [],
    ),
  ].find((path) => existsSync(path));
}

async function findBrowser(): Promise<{ executablePath: string; headless: true | 'shell' }> {
  const named = process.env.PUPPETEER_EXECUTABLE_PATH;
  if (named && !existsSync(named))
    throw new Error(`PUPPETEER_EXECUTABLE_PATH names ${named}, which does not exist. ${ADVICE}`);
  const found = named || installedBrowser();
  if (found) return { executablePath: found, headless: true };
  if (process.platform !== 'linux' || process.arch !== 'x64') throw new Error(`No browser was found. ${ADVICE}`);
  const { default: shipped } = await import('@sparticuz/chromium');
  return { executablePath: await shipped.executablePath(), headless: 'shell' };
}

export async function launchBrowser(): Promise<Browser> {
  const found = await findBrowser();
  const args = [...SOFTWARE_GPU, ...QUIET, ...HEAP_FIGURES, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  try {
    return await launch({ ...found, args, protocolTimeout: 3_600_000 });
  } catch (cause) {
    throw new Error(`The browser at ${found.executablePath} did not start. ${ADVICE}`, { cause });
  }
}

export interface Site {
  /** The project's root: the gallery is at `demo/`. */
  readonly url: string;
  close(): Promise<void>;
}

export async function serveProject(plugins: Plugin[] = [], library = join(ROOT, 'src/index.ts')): Promise<Site> {
  const server = await createServer({
    configFile: join(ROOT, 'vite.config.ts'),
    root: ROOT,
    cacheDir: 'node_modules/.vite-headless',
    appType: 'mpa',
    logLevel: 'warn',
    plugins,
    resolve: { alias: { leveret: library } },
    optimizeDeps: {
      noDiscovery: true,
      include: ['potpack', 'colord', 'colord/plugins/names', 'svgpath', '@rgrove/parse-xml', '@vue/reactivity'],
    },
    server: { host: 'localhost', port: 0, hmr: false, watch: null },
  });
  await server.listen();
  return { url: server.resolvedUrls!.local[0], close: () => server.close() };
}

export async function withBrowser<T>(
  work: (browser: Browser, url: string) => Promise<T>,
  plugins?: Plugin[],
): Promise<T> {
  const site = await serveProject(plugins);
  try {
    const browser = await launchBrowser();
    try {
      return await work(browser, site.url);
    } finally {
      await browser.close();
    }
  } finally {
    await site.close();
  }
}
