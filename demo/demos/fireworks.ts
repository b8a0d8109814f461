import {
  add,
  AnimProxy,
  atBirth,
  Clock,
  lookup,
  createRenderer,
  easeIn,
  easeOut,
  lerp,
  marks,
  mul,
  random,
  Scene,
  Task,
  webgl,
} from 'leveret';
import type { Anim, EmitterProps, Renderer } from 'leveret';

const COLOURS = ['#ff4c59', '#ffa633', '#4cff99', '#4c8cff', '#d959ff'];

export default async function fireworks(
  canvas: HTMLCanvasElement,
  { count = 4000 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#05061a',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];

  // A particle's anims count from its birth, and its randoms are drawn anew.
  const sparks = (reach: number, life: Anim): Omit<EmitterProps, 'capacity'> => {
    const [heading, height] = [random(0, 2 * Math.PI), random(-1, 1)];
    const onSphere = height
      .mul(height)
      .neg()
      .add(1)
      .sqrt()
      .mul(random(0.85 * reach, reach));
    const flight = mul(
      [heading.cos(), heading.sin()],
      easeOut(0, onSphere, { dt: 1500, method: 'quart' }),
    );
    const fall = easeIn(0, 130, { dt: 2600, method: 'quad' });
    return {
      texture: marks,
      frame: marks.index('glow'),
      blend: 'add',
      life,
      xy: add(flight, [0, fall]),
      alpha: easeIn(1, 0, { dt: life, method: 'quad' }),
    };
  };

  // Each shell keeps the colour that it burst with.
  const colour = new AnimProxy(0);
  const shells = scene.emitter({
    ...sparks(190, random(1200, 2600)),
    capacity: 8 * count,
    rgb: lerp('#ffffd9', lookup(COLOURS, atBirth(colour)), { dt: 350 }),
    size: 5.5,
    scale: lerp(0.5, 1.1, { dt: random(60, 200), extend: 'reverse' }),
  });
  let fired = 0;
  const explode = (at: [number, number]): void => {
    colour.value = fired++ % COLOURS.length;
    shells.burst(count, at);
  };

  const launch = (): void => {
    const top: [number, number] = [
      200 + ((fired * 547) % 880),
      190 + ((fired * 131) % 190),
    ];
    const origin = easeOut([top[0] * 0.7 + 190, 730], top, {
      dt: 900,
      method: 'quad',
    });
    const tail = scene.emitter({
      ...sparks(9, random(150, 600)),
      capacity: 400,
      rate: 0.5,
      origin,
      size: 4,
      rgb: [1, 0.6, 0.25],
    });
    const burn = new Task(() => {
      tail.rate = 0;
      explode(top);
    }, 900);
    void tail.finished().then(() => tail.remove());
    scene.tasks.add(burn);
  };
  scene.tasks.add(new Task(launch), new Task(launch, 500, -1));

  // However fast the pointer moves, births are spread evenly along its way.
  const pointer = [new AnimProxy(-999), new AnimProxy(-999)] as const;
  const trail = scene.emitter({
    ...sparks(28, random(400, 1200)),
    capacity: 2500,
    origin: pointer,
    size: 5,
    rgb: [0.6, 0.8, 1],
  });
  canvas.onpointermove = (event) => {
    [pointer[0].value, pointer[1].value] = scene.camera.toWorld(
      renderer.locate(event),
    );
    if (trail.rate === 0) trail.rate = 2;
  };
  canvas.onpointerleave = () => (trail.rate = 0);
  canvas.onpointerdown = (event) =>
    explode(scene.camera.toWorld(renderer.locate(event)));
  canvas.onkeydown = ({ key }) => {
    if (key === 'Enter') explode([640, 300]);
  };

  renderer.start(scene);
  return [scene, renderer];
}
