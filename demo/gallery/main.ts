// The gallery: a list of demos, and a page for each at #its-id.
import { adapterInfo, isSoftware } from './adapter.js';
import { type Demo, DEMOS, loadSource } from './catalogue.js';
import { controlFor, initialSettings } from './controls.js';
import { element, find } from './dom.js';
import { openEditor } from './editor.js';
import { highlight } from './highlight.js';
import { play, stop } from './player.js';

const home = find('#home', HTMLElement);
const page = find('#demo', HTMLElement);
const heading = find('#title', HTMLElement);

function card(id: string, href: string, title: string, blurb: string): HTMLElement {
  const picture = element('img', {
    src: new URL(`../thumbnails/${id}.webp`, import.meta.url).href,
    alt: '',
    width: 640,
    height: 360,
  });
  return element(
    'li',
    {},
    element('a', { className: 'card', href }, picture, element('h2', {}, title), element('p', {}, blurb)),
  );
}

/** `?at=1500` asks for a still picture, as does a wish for reduced motion. */
function stillTime(demo: Demo): number | undefined {
  const asked = new URLSearchParams(location.search).get('at');
  if (asked !== null) return asked === '' ? demo.poster : Math.min(Number(asked) || 0, 600_000);
  return matchMedia('(prefers-reduced-motion: reduce)').matches ? demo.poster : undefined;
}

async function route(): Promise<void> {
  const { hash } = location;
  const demo = DEMOS.find(({ id }) => `#${id}` === hash);
  stop();
  home.hidden = demo !== undefined;
  page.hidden = demo === undefined;
  document.title = demo ? `${demo.title} · Leveret` : 'Leveret';
  if (!demo) return;

  const [source, software] = await Promise.all([
    loadSource(demo),
    adapterInfo().then((info) => !info || isSoftware(info)),
  ]);
  if (location.hash !== hash) return;
  const { controls = [] } = demo;
  const settings = initialSettings(controls, software);
  const restart = (): void => void play(demo, settings, stillTime(demo));
  const next = DEMOS[(DEMOS.indexOf(demo) + 1) % DEMOS.length];
  heading.textContent = demo.title;
  heading.focus({ preventScroll: true });
  scrollTo(0, 0);
  Object.assign(find('#next', HTMLAnchorElement), { href: `#${next.id}`, textContent: `Next: ${next.title} →` });
  find('#blurb', HTMLElement).textContent = demo.blurb;
  find('#software', HTMLElement).hidden = !software;
  find('#file', HTMLElement).textContent = `demo/demos/${demo.id}.ts`;
  const [imports] = /^(?:import [^;]*;\n)*/.exec(source)!;
  find('#imports', HTMLElement).replaceChildren(...highlight(imports));
  find('#source', HTMLElement).replaceChildren(...highlight(source.slice(imports.length + 1)));
  find('.listing > div', HTMLElement).scrollTo(0, 0);
  openEditor(demo.presets, (text) => (settings.text = text));
  find('#controls', HTMLElement).replaceChildren(...controls.map((control) => controlFor(control, settings, restart)));
  restart();
}

find('#cards', HTMLElement).append(
  ...DEMOS.map(({ id, title, blurb }) => card(id, `#${id}`, title, blurb)),
  card('bench', 'bench/', 'Benchmark', 'Leveret beside PixiJS, three.js, deck.gl, GSAP and Phaser, on your own GPU.'),
);
addEventListener('hashchange', () => void route());
void route();
