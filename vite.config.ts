import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin, UserConfig } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import type { Platform } from './tools/browser.js';
import { minifyShaders } from './tools/minify-shaders.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** svgpath is CommonJS. Unless its loading is marked, a user's bundler keeps it in a program that has no path. */
const pureRequires: Plugin = {
  name: 'pure-requires',
  renderChunk: (code) => code.replace(/__toESM\((require_\w+\(\))/g, '__toESM(/* @__PURE__ */ $1'),
};

const BUNDLED = ['potpack/LICENSE', '@rgrove/parse-xml/LICENSE', 'color-name/LICENSE', 'svgpath/LICENSE'];

/** One file with nothing to import, so that a plain `<script type="module">` can load it. */
const library: UserConfig = {
  root: here('.'),
  build: {
    lib: { entry: here('src/index.ts'), formats: ['es'], fileName: 'leveret' },
    target: 'es2023',
    minify: false,
    rolldownOptions: {
      output: {
        postBanner: `/*! Leveret, MIT License.\n\n${BUNDLED.map((file) => `It includes ${dirname(file)}:\n\n${readFileSync(here(`node_modules/${file}`), 'utf8')}`).join('\n')}*/`,
      },
    },
  },
};

/** These give pages a fine timer, for the benchmark. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** The benchmark loads these late, and a server that found them only then would reload the page. */
const PEERS = [
  'pixi.js',
  'pixi-filters',
  'gsap',
  'phaser',
  'three/webgpu',
  'three/tsl',
  '@deck.gl/core',
  '@deck.gl/layers',
  '@deck.gl/aggregation-layers',
  '@deck.gl/mapbox',
  'flatbush',
  'kdbush',
];

const site: UserConfig = {
  root: here('demo'),
  base: './',
  server: { headers },
  preview: { headers },
  optimizeDeps: { include: [...PEERS, 'maplibre-gl'] },
  build: {
    outDir: here('site'),
    emptyOutDir: true,
    target: 'es2023',
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: ['index', 'bench/index', 'bench/contender'].map((page) => here(`demo/${page}.html`)) },
  },
};

/** It drives Chromium's own collector. */
const CHROMIUM_ONLY = ['leaks'];
const WEBGPU_ONLY = [
  'costs',
  'device-limits',
  'encode',
  'given-device',
  'lost-device',
  'many-batches',
  'old-clocks',
  'parity',
  'pipelines',
  'stand-in',
];

/** They compile so many kernels that `npm test` leaves them to `npm run test:long`. */
const LONG = ['churn', 'costs', 'hardware-risks', 'old-clocks'];

/** They need a pointer, a second page or the like, which tools/webkit.ts does not drive. */
const PUPPETEER_ONLY = ['canvas', 'content-security-policy', 'frame-loop', 'locate', 'pan-zoom'];

const inBrowser = (
  name: string,
  platform: Platform,
  kind: 'browser' | 'page',
  leftOut: string[],
  files = ['*'],
): TestProjectInlineConfiguration => ({
  extends: true,
  root: here('.'),
  test: {
    name,
    include: files.map((file) => `test/*/${file}.${kind}.test.ts`),
    exclude: leftOut.map((file) => `test/*/${file}.${kind}.test.ts`),
    provide: { platform },
    // Their state is in their pages, and loading puppeteer for each file would take a minute in all.
    isolate: false,
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 180_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig(({ mode }) => ({
  ...(mode === 'library' ? library : site),
  plugins: [{ ...minifyShaders, apply: 'build' }, pureRequires],
  resolve: {
    alias: {
      leveret: here('src/index.ts'),
      // Its builds are CommonJS, which a user's bundler could not leave out of a program that reads no XML.
      '@rgrove/parse-xml': here('node_modules/@rgrove/parse-xml/src/index.ts'),
    },
  },
  test: {
    root: here('.'),
    // The software GPU draws on every core, but compiles on one, and that is most of the time.
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        root: here('.'),
        test: {
          name: 'node',
          include: ['test/*/*.test.ts'],
          exclude: ['test/*/*.{browser,page}.test.ts'],
          execArgv: ['--expose-gc'],
          testTimeout: 120_000,
        },
      },
      inBrowser('browser', 'chromium', 'browser', LONG),
      inBrowser('long', 'chromium', 'browser', [], LONG),
      inBrowser('pages', 'chromium', 'page', []),
      inBrowser('compatibility', 'compatibility', 'browser', [...CHROMIUM_ONLY, 'pipelines']),
      inBrowser('firefox', 'firefox', 'browser', CHROMIUM_ONLY),
      inBrowser('webgl', 'webgl', 'browser', [...CHROMIUM_ONLY, ...WEBGPU_ONLY]),
      inBrowser('webkit', 'webkit', 'browser', [...CHROMIUM_ONLY, ...WEBGPU_ONLY, ...PUPPETEER_ONLY]),
    ],
  },
}));
