import { join } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';
import { ROOT } from '../../tools/browser.js';

/** Serves the kit as one file. Module by module, each test file would spend seconds on loading it. */
export async function bundledKit(plugins: Plugin[]): Promise<Plugin> {
  const built = await build({
    configFile: false,
    logLevel: 'error',
    plugins,
    define: { 'process.env.NODE_ENV': '"development"' },
    resolve: { alias: { leveret: join(ROOT, 'src/index.ts') } },
    build: {
      write: false,
      minify: false,
      target: 'es2023',
      lib: { entry: join(ROOT, 'test/support/kit.ts'), formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false } },
    },
  });
  const [{ code }] = (built as Rolldown.RolldownOutput[])[0].output;
  return {
    name: 'bundled-kit',
    configureServer: ({ middlewares }) =>
      void middlewares.use(
        '/test/support/kit.ts',
        (_, response) => void response.setHeader('Content-Type', 'text/javascript').end(code),
      ),
  };
}
