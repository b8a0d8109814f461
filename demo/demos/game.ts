import {
  Animation,
  Clock,
  createRenderer,
  easeOut,
  gridAtlas,
  lerp,
  loadTexture,
  marks,
  random,
  Scene,
  Task,
  webgl,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

export default async function game(
  canvas: HTMLCanvasElement,
  _settings = {},
  say = console.log,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#141a3a',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  const { tasks } = scene;
  scene.camera.projection = [0, 0, 1280, 720];
  const [carrot, sheet] = await Promise.all(
    ['carrot', 'hare'].map((name) =>
      loadTexture(new URL(`./art/${name}.svg`, import.meta.url), { mipmaps: true }),
    ),
  );
  const atlas = gridAtlas(sheet, { frameWidth: 96, frameHeight: 96, duration: 55 });

  const glow = { texture: marks, frame: marks.index('glow') };
  const twinkle = lerp(0.2, 1, { dt: random(500, 2000), extend: 'reverse' });
  scene.spawn(160, {
    ...glow,
    xy: [random(0, 1280), random(0, 560)],
    size: 6,
    scale: random(0.4, 1),
    alpha: twinkle,
  });
  scene.sprite({
    ...glow,
    xy: [1080, 130],
    size: 380,
    rgba: [0.7, 0.75, 1, 0.25],
  });
  scene.sprite({
    texture: marks,
    xy: [1080, 130],
    size: 100,
    rgb: [1, 0.98, 0.88],
  });
  scene.sprite({ xy: [640, 680], size: [1280, 80], rgb: [0.11, 0.29, 0.24] });
  const sway = lerp(-12, 12, {
    dt: random(700, 1400),
    extend: 'reverse',
    easing: 'inOutSine',
  });
  scene.spawn(700, {
    texture: marks,
    xy: [random(0, 1280), random(648, 730)],
    size: [5, 44],
    anchor: [0.5, 0.9],
    rot: sway,
    rgb: [0.14, random(0.33, 0.48), 0.3],
  });
  const hare = scene.sprite({ texture: atlas, xy: [640, 610], size: 150 });
  const spray = (): Anim => easeOut(0, random(-110, 110), { dt: 600 });
  const crumbs = scene.emitter({
    capacity: 400,
    life: 600,
    texture: marks,
    xy: [spray(), spray()],
    size: 11,
    scale: lerp(1, 0, { dt: 600 }),
    rgb: [1, 0.6, 0.25],
  });

  const runTo = (wanted: number): void => {
    const x = Math.min(1220, Math.max(60, wanted));
    tasks.removeAnimationsOf(hare);
    if (x !== hare.x) hare.scaleX = Math.sign(x - hare.x);
    hare.frame = atlas.play([0, 1, 2, 3, 4, 5, 6, 7], { startt: 0 });
    const duration = 120 + 0.7 * Math.abs(x - hare.x);
    tasks.add(
      new Animation(
        { x },
        {
          targets: hare,
          duration,
          transition: 'outQuad',
          callback: () => (hare.frame = 0),
        },
      ),
    );
  };
  canvas.onpointermove = canvas.onpointerdown = (event) =>
    runTo(scene.camera.toWorld(renderer.locate(event))[0]);
  canvas.onkeydown = ({ key }) => {
    if (key === 'ArrowLeft' || key === 'ArrowRight')
      runTo(hare.x + (key === 'ArrowLeft' ? -190 : 190));
  };

  let [streak, best] = [0, 0];
  const drop = (): void => {
    const falling = scene.sprite({
      texture: carrot,
      xy: [100 + 1080 * Math.random(), -60],
      scale: 0.75,
    });
    const land = (): void => {
      const caught = Math.abs(falling.x - hare.x) < 90;
      streak = caught ? streak + 1 : 0;
      best = Math.max(best, streak);
      say(
        `${caught ? 'Caught!' : 'Missed.'} ${streak} in a row; your best is ${best}.`,
      );
      if (caught) crumbs.burst(40, falling.xy);
      const exit = { [caught ? 'scale' : 'alpha']: 0, y: caught ? 560 : 680 };
      tasks.add(
        new Animation(exit, {
          targets: falling,
          duration: 250,
          callback: () => falling.remove(),
        }),
      );
    };
    const duration = Math.max(1100, 2800 - 90 * streak);
    tasks.add(
      new Animation(
        { y: 600, rot: 400 * Math.random() - 200 },
        { targets: falling, duration, transition: 'inSine', callback: land },
      ),
    );
  };
  tasks.add(new Task(drop), new Task(drop, 900, -1));

  renderer.start(scene);
  return [scene, renderer];
}
