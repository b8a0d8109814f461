import {
  Clock,
  createRenderer,
  each,
  ease,
  lerp,
  marks,
  ramp,
  random,
  Scene,
  Task,
  webgl,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

/** One point inside the word's letters for each particle. */
function pointsIn(word: string, count: number): [Anim, Anim] {
  const context = new OffscreenCanvas(1280, 720).getContext('2d', {
    willReadFrequently: true,
  })!;
  Object.assign(context, {
    font: '900 280px system-ui, sans-serif',
    textAlign: 'center',
    textBaseline: 'middle',
  });
  context.fillText(word, 640, 370, 1160);
  const { data } = context.getImageData(0, 0, 1280, 720);
  const inked: number[] = [];
  for (let pixel = 0; pixel < 1280 * 720; pixel++)
    if (data[4 * pixel + 3] > 128) inked.push(pixel);
  const chosen = Uint32Array.from(
    { length: count },
    () => inked[Math.floor(Math.random() * inked.length)],
  );
  return [
    each((i) => (chosen[i] % 1280) + Math.random()),
    each((i) => Math.floor(chosen[i] / 1280) + Math.random()),
  ];
}

export default async function morph(
  canvas: HTMLCanvasElement,
  { count = 150_000, words = 'Leveret moves millions' } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#080716',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];

  const dust = scene.spawn(count, {
    texture: marks,
    frame: marks.index('glow'),
    xy: [random(0, 1280), random(0, 720)],
    size: 4.5,
    scale: lerp(0.4, 1.2, { dt: random(300, 1200), extend: 'reverse' }),
    alpha: Math.min(1, 30_000 / count),
    blend: 'add',
  });
  // The colour follows each particle's own x.
  dust.rgb = ramp(['#ff7326', '#4c66ff'], dust.attrgetter('x'), {
    domain: [100, 1180],
  });

  const queue = words.match(/\S+/g) ?? ['?'];
  const showNext = (): void => {
    queue.push(queue.shift()!);
    // With no start, each particle sets out from wherever it is.
    dust.xy = ease({
      end: pointsIn(queue.at(-1)!, count),
      delay: random(0, 600),
      dt: random(700, 1400),
      method: 'cubic',
    });
  };
  showNext();
  scene.tasks.add(new Task(showNext, 3500, -1));

  renderer.start(scene);
  return [scene, renderer];
}
