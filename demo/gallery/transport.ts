// Pause, speed, the time scrubber and the live figures.
import type { Renderer, Scene } from 'leveret';
import { find } from './dom.js';

const pause = find('#pause', HTMLButtonElement);
const speed = find('#speed', HTMLSelectElement);
const scrubber = find('#time', HTMLInputElement);
const [clockFace, frameTime, sprites, uploaded] = ['#clock', '#frame', '#sprites', '#uploaded'].map((id) =>
  find(id, HTMLElement),
);

const SCRUBBER_STEP = 30_000;
const FIGURES_EVERY = 300;

const bytes = (count: number): string =>
  count < 10_000 ? `${count} B` : `${Math.round(count / 1024).toLocaleString('en')} KB`;

/** Works the scene's clock, and watches the demo's frames. Returns the function that ends that. */
export function drive(scene: Scene, renderer: Renderer, paused: boolean): () => void {
  const { clock } = scene;
  const setPaused = (value: boolean): void => {
    clock.paused = value;
    pause.textContent = value ? 'Play' : 'Pause';
  };
  setPaused(paused);
  clock.speed = Number(speed.value);
  scrubber.max = String(SCRUBBER_STEP);
  pause.onclick = () => setPaused(!clock.paused);
  speed.onchange = () => (clock.speed = Number(speed.value));
  scrubber.oninput = () => {
    setPaused(true);
    clock.time = scrubber.valueAsNumber;
  };

  let [frames, since, seen] = [0, performance.now(), NaN];
  const watch = (now: number): void => {
    request = requestAnimationFrame(watch);
    // A demo may pause itself.
    if ((pause.textContent === 'Play') !== clock.paused) setPaused(clock.paused);
    if (clock.time > Number(scrubber.max)) scrubber.max = String(Math.ceil(clock.time / SCRUBBER_STEP) * SCRUBBER_STEP);
    scrubber.valueAsNumber = clock.time;
    // The loop leaves frames out while the GPU is behind, and the clock then stands still.
    if (clock.time !== seen || clock.paused) frames++;
    seen = clock.time;
    const elapsed = now - since;
    if (elapsed < FIGURES_EVERY || frames === 0) return;
    const { stats } = renderer;
    clockFace.textContent = `${(clock.time / 1000).toFixed(1)} s`;
    frameTime.textContent = `${(elapsed / frames).toFixed(1)} ms`;
    sprites.textContent = stats.sprites.toLocaleString('en');
    uploaded.textContent = bytes(stats.uploadedBytes);
    [frames, since] = [0, now];
  };
  let request = requestAnimationFrame(watch);
  sprites.textContent = '–';
  return () => cancelAnimationFrame(request);
}
