// Finds a browser with WebGPU, and serves the project to it.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, launch } from 'puppeteer';
import { createServer, type Plugin } from 'vite';
import { launchWebKit } from './webkit.js';

export const ROOT = fileURLToPath(new URL('../', import.meta.url));

/** Where the browser tests can run. `compatibility` is Chromium with that mode's adapter alone, and `webgl` and `webkit` have no adapter. */
export type Platform = 'chromium' | 'compatibility' | 'firefox' | 'webgl' | 'webkit';

/** These take only one connection, so each test file starts its own. */
export const isUnshared = (platform: Platform): boolean => platform === 'firefox' || platform === 'webkit';

/** With fewer of these an adapter appears, but the device is lost when a canvas is used. */
const SOFTWARE_GPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
const FIREFOX_PREFERENCES = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  'app.update.enabled': false,
  'toolkit.telemetry.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'media.autoplay.default': 0,
};
const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const HEAP_FIGURES = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

const ADVICE = 'Install Chrome or Chromium, or name one: PUPPETEER_EXECUTABLE_PATH=/path/to/chrome npm test';

const onPath = (names: readonly string[]): string[] =>
  (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

function installedBrowser(): string | undefined {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  const names = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'];
  return [
    ...onPath(names),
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

/** Mesa's software Vulkan driver, which Firefox and Deno draw with. Undefined where it is not installed. */
export function lavapipe(): string | undefined {
  const folder = '/usr/share/vulkan/icd.d';
  const file = existsSync(folder) ? readdirSync(folder).find((name) => name.startsWith('lvp_icd')) : undefined;
  return file && join(folder, file);
}

/** The software Vulkan driver that comes with Chromium, which Dawn for Node draws with. */
export async function swiftShader(): Promise<string | undefined> {
  const folder = dirname(realpathSync((await findBrowser()).executablePath));
  return [folder, '/usr/lib/chromium']
    .map((place) => join(place, 'vk_swiftshader_icd.json'))
    .find((path) => existsSync(path));
}

function launchFirefox(): Promise<Browser> {
  const executablePath = process.env.FIREFOX || onPath(['firefox-esr', 'firefox']).find((path) => existsSync(path));
  if (!executablePath)
    throw new Error(
      'No Firefox was found. Install firefox-esr and mesa-vulkan-drivers, or name one: FIREFOX=/path/to/firefox',
    );
  const driver = lavapipe();
  return launch({
    browser: 'firefox',
    executablePath,
    protocolTimeout: 3_600_000,
    env: { ...process.env, ...(driver && { VK_ICD_FILENAMES: driver }) },
    extraPrefsFirefox: FIREFOX_PREFERENCES,
  });
}

export async function launchBrowser(platform: Platform = 'chromium'): Promise<Browser> {
  if (platform === 'firefox') return launchFirefox();
  if (platform === 'webkit') return launchWebKit();
  const found = await findBrowser();
  const args = [
    ...(platform === 'webgl' ? SOFTWARE_WEBGL : SOFTWARE_GPU),
    ...QUIET,
    ...HEAP_FIGURES,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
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
      include: ['potpack', 'svgpath', '@rgrove/parse-xml', '@vue/reactivity'],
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
