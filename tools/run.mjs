// Installs the packages if need be, then runs a package's command or one of the TypeScript tools beside this file.
// It is plain JavaScript because it has to work before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

/** @param {string} command @param {string[]} args @param {NodeJS.ProcessEnv} env */
function run(command, args, env = process.env) {
  const { status } = spawnSync(command, args, {
    cwd: root,
    env,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = Object.entries(readJson('package.json').devDependencies).every(([name, version]) => {
  const manifest = `node_modules/${name}/package.json`;
  // An alias is written `npm:name@version`.
  return existsSync(new URL(manifest, root)) && readJson(manifest).version === version.split('@').at(-1);
});
// `npm pack --dry-run` hands its flag down to the scripts that it runs.
if (!installed)
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], {
    ...process.env,
    npm_config_dry_run: 'false',
  });

const [command, ...args] = process.argv.slice(2);
if (command.endsWith('.ts')) {
  const { createServer, createServerModuleRunner } = await import('vite');
  const server = await createServer({
    configFile: fileURLToPath(new URL('vite.config.ts', root)),
    root: fileURLToPath(root),
    cacheDir: 'node_modules/.vite-tools',
    server: { middlewareMode: true, ws: false, watch: null },
    plugins: [
      {
        name: 'no-prebundling',
        configResolved: ({ environments }) => void (environments.client.optimizeDeps = { noDiscovery: true }),
      },
    ],
  });
  try {
    const tool = await createServerModuleRunner(server.environments.ssr, { hmr: false }).import(
      fileURLToPath(new URL(command, import.meta.url)),
    );
    await tool.main(args);
  } finally {
    await server.close();
  }
} else {
  run(command, args);
}
