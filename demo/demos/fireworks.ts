import {
  add,
  AnimProxy,
  Clock,
  createRenderer,
  easeIn,
  easeOut,
  lerp,
  loadTexture,
  mul,
  random,
  Scene,
  Task,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

const COLOURS = [
  [1, 0.3, 0.35],
  [1, 0.65, 0.2],
  [0.3, 1, 0.6],
  [0.3, 0.55, 1],
  [0.85, 0.35, 1],
] as const;

export default async function fireworks(
  canvas: HTMLCanvasElement,
  { count = 4000 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, { background: '#05061a' });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];
  const texture = await loadTexture(new URL('art/glow.svg', import.meta.url), {
    mipmaps: true,
  });

  // A particle's anims count from its birth, and its randoms are drawn anew.
  const sparks = (
    reach: number,
    life: Anim,
  ): {
    texture: typeof texture;
    blend: 'add';
    life: Anim;
    xy: [Anim, Anim];
    alpha: Anim;
  } => {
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
      texture,
      blend: 'add',
      life,
      xy: add(flight, [0, fall]),
      alpha: easeIn(1, 0, { dt: life, method: 'quad' }),
    };
  };

  const shells = COLOURS.map((colour) =>
    scene.emitter({
      ...sparks(190, random(1200, 2600)),
      capacity: 3 * count,
      rgb: lerp([1, 1, 0.85], colour, { dt: 350 }),
      size: 11,
      scale: lerp(0.5, 1.1, { dt: random(60, 200), extend: 'reverse' }),
    }),
  );
  let fired = 0;
  const explode = (at: [number, number]): void =>
    shells[fired++ % shells.length].burst(count, at);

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
      size: 8,
      rgb: [1, 0.6, 0.25],
    });
    const burn = new Task(() => {
      tail.rate = 0;
      explode(top);
    }, 900);
    burn.chain(() => tail.remove(), 600);
    scene.tasks.add(burn);
  };
  scene.tasks.add(new Task(launch), new Task(launch, 500, -1));

  // However fast the pointer moves, births are spread evenly along its way.
  const pointer = [new AnimProxy(-999), new AnimProxy(-999)] as const;
  const trail = scene.emitter({
    ...sparks(28, random(400, 1200)),
    capacity: 2500,
    origin: pointer,
    size: 10,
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
