// Runs one demo at a time.
import type { Renderer, Scene } from 'leveret';
import { type Demo, loadDemo, type Settings } from './catalogue.js';
import { element, find } from './dom.js';
import { drive } from './transport.js';

const stage = find('#stage', HTMLElement);
const said = find('#said', HTMLElement);

let renderers: Renderer[] = [];
let turn = 0;

/** In small steps, so that tasks fire as they would have. */
function windTo(scene: Scene, time: number): void {
  while (scene.clock.time < time) {
    scene.clock.time = Math.min(time, scene.clock.time + 20);
    scene.update();
  }
}

export function stop(): void {
  turn++;
  for (const renderer of renderers.splice(0).reverse()) renderer.destroy();
  stage.replaceChildren();
  stage.dataset.state = 'stopped';
}

/** With `stillAt`, the demo waits, paused at that time. */
export async function play(demo: Demo, settings: Settings, stillAt: number | undefined): Promise<void> {
  stop();
  const mine = turn;
  const say = (text: unknown): void => {
    if (mine === turn) said.textContent = String(text);
  };
  const canvas = element('canvas', {
    tabIndex: 0,
    role: 'img',
    ariaLabel: `${demo.title}. ${demo.blurb} ${demo.hint ?? ''}`,
  });
  // Only a demo that takes the pointer may keep a finger from scrolling the page.
  if (demo.hint) canvas.style.touchAction = 'none';
  stage.append(canvas);
  say(demo.hint ?? '');
  try {
    const module = await loadDemo(demo);
    if (mine !== turn) return;
    const [scene, ...made] = await module.default(canvas, { ...settings }, say);
    if (mine !== turn) return made.reverse().forEach((renderer) => renderer.destroy());
    renderers = made;
    find('#backend', HTMLElement).textContent = made[0].backend === 'webgpu' ? 'WebGPU' : 'WebGL 2';
    drive(scene, made[0], stillAt !== undefined);
    windTo(scene, stillAt ?? 0);
    await made[0].ready(scene);
    stage.dataset.state = 'running';
  } catch (error) {
    if (mine !== turn) return;
    stage.replaceChildren(
      element('p', { className: 'failure', role: 'alert' }, error instanceof Error ? error.message : String(error)),
    );
    stage.dataset.state = 'failed';
  }
}
