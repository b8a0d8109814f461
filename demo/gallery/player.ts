// Runs one demo at a time.
import type { Renderer, Scene } from 'leveret';
import { type Demo, loadDemo, type Settings } from './catalogue.js';
import { element, find } from './dom.js';
import { onEdit } from './editor.js';
import { drive } from './transport.js';

const stage = find('#stage', HTMLElement);
const said = find('#said', HTMLElement);

const TRAIL_FRAMES = 16;

let endings: (() => void)[] = [];
let turn = 0;

/** In small steps, so that tasks fire as they would have. */
function windTo(scene: Scene, time: number): void {
  while (scene.clock.time < time) {
    scene.clock.time = Math.min(time, scene.clock.time + 20);
    scene.update();
  }
}

/** Winds on by a frame at a time, and has the demo's loop draw each. */
async function playTo(scene: Scene, renderer: Renderer, time: number, isWanted: () => boolean): Promise<void> {
  while (scene.clock.time < time && isWanted()) {
    windTo(scene, Math.min(time, scene.clock.time + 20));
    if (renderer.backend === 'webgpu') await renderer.device.queue.onSubmittedWorkDone();
    await new Promise(requestAnimationFrame);
  }
}

export function stop(): void {
  turn++;
  for (const end of endings.splice(0).reverse()) end();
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
  const ariaLabel = `${demo.title}. ${demo.blurb} ${demo.hint ?? ''}`;
  const canvas = demo.hasMap
    ? element('div', { className: 'map', role: 'group', ariaLabel })
    : element('canvas', { tabIndex: 0, role: 'img', ariaLabel });
  // Only a demo that takes the pointer may keep a finger from scrolling the page.
  if (demo.hint) canvas.style.touchAction = 'none';
  stage.append(canvas);
  say(demo.hint ?? '');
  try {
    const module = await loadDemo(demo);
    if (mine !== turn) return;
    const [scene, ...made] = await module.default(canvas, { ...settings }, say, onEdit);
    const [renderer] = made;
    const own = made.map((part) => (typeof part === 'function' ? part : (): void => part.destroy()));
    if (mine !== turn) return own.reverse().forEach((end) => end());
    endings = [...own, drive(scene, renderer, stillAt !== undefined)];
    find('#backend', HTMLElement).textContent = renderer.backend === 'webgpu' ? 'WebGPU' : 'WebGL 2';
    windTo(scene, (stillAt ?? 0) - (demo.hasTrails ? 20 * TRAIL_FRAMES : 0));
    await renderer.ready(scene);
    if (stillAt !== undefined) await playTo(scene, renderer, stillAt, () => mine === turn);
    if (mine === turn) stage.dataset.state = 'running';
  } catch (error) {
    if (mine !== turn) return;
    stage.replaceChildren(
      element('p', { className: 'failure', role: 'alert' }, error instanceof Error ? error.message : String(error)),
    );
    stage.dataset.state = 'failed';
  }
}
