// WebKit through WebDriver, behind as much of puppeteer's interface as the pixel tests use.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import type { Browser } from 'puppeteer';

const ADVICE = 'On Debian or Ubuntu, install webkit2gtk-driver and xvfb.';

/** Collects what a page reports from then on. WebDriver has no events. */
const WATCH = `
  globalThis.reported = [];
  for (const type of ['error', 'warn']) console[type] = (...parts) => reported.push(parts.join(' '));
  addEventListener('error', ({ message }) => reported.push(message));
  addEventListener('unhandledrejection', ({ reason }) => reported.push(String(reason)));`;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

async function start(command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<ChildProcess> {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'ignore'] });
  await once(child, 'spawn').catch((cause: unknown) => {
    throw new Error(`${command} did not start. ${ADVICE}`, { cause });
  });
  return child;
}

/** It has one page at a time, which can be sent somewhere and can evaluate a string. */
export async function launchWebKit(): Promise<Browser> {
  // MiniBrowser has no headless mode, so it gets a display of its own.
  const display = await start('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp']);
  const [number] = (await once(display.stdout!, 'data')) as [Buffer];
  const port = await freePort();
  const driver = await start('WebKitWebDriver', [`--port=${port}`], { DISPLAY: `:${String(number).trim()}` }).catch(
    (error: unknown) => {
      display.kill();
      throw error;
    },
  );

  const send = async <T>(method: string, path: string, body?: object): Promise<T> => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = (await response.json()) as { value: T };
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${JSON.stringify(value)}`);
    return value;
  };
  for (let tries = 0; tries < 200 && !(await send('GET', 'status').catch(() => false)); tries++) await pause(50);
  const capabilities = { alwaysMatch: { timeouts: { script: 280_000 } } };
  const session = `session/${(await send<{ sessionId: string }>('POST', 'session', { capabilities })).sessionId}`;

  const execute = <T>(script: string): Promise<T> => send('POST', `${session}/execute/sync`, { script, args: [] });

  let onProblem: ((problem: string) => void) | undefined;
  const evaluate = async (expression: string): Promise<unknown> => {
    const script = `return (async () => JSON.stringify({
      ...await Promise.resolve().then(() => (${expression})).then((value) => ({ value }), (error) => ({ error: String(error) })),
      problems: reported.splice(0),
    }))()`;
    const text = await execute<string>(script);
    const { value, error, problems } = JSON.parse(text) as { value: unknown; error?: string; problems: string[] };
    for (const problem of problems) onProblem?.(problem);
    if (error) throw new Error(error);
    return value;
  };
  const page = {
    evaluate,
    addScriptTag: ({ content }: { content: string }) => execute(content),
    on(type: string, listener: (problem: string) => void): void {
      if (type === 'pageerror') onProblem = listener;
    },
    async goto(url: string): Promise<void> {
      await send('POST', `${session}/url`, { url });
      // The driver may answer before the page has loaded.
      const isLoaded = `return location.href === ${JSON.stringify(url)} && document.readyState === 'complete'`;
      for (let tries = 0; tries < 1200 && !(await execute(isLoaded)); tries++) await pause(50);
      await execute(WATCH);
    },
    close: () => send('POST', `${session}/url`, { url: 'about:blank' }),
  };
  const close = async (): Promise<void> => {
    await send('DELETE', session).finally(() => [driver, display].forEach((child) => child.kill()));
  };
  return { newPage: async () => page, close } as unknown as Browser;
}
