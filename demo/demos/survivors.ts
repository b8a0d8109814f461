import {
  AnimProxy,
  atBirth,
  calc,
  Clock,
  collide,
  createRenderer,
  each,
  easeOut,
  gridAtlas,
  lerp,
  loadTexture,
  marks,
  random,
  Scene,
  Task,
  textTexture,
  webgl,
  within,
} from 'leveret';
import type { Renderer } from 'leveret';

export default async function survivors(
  canvas: HTMLCanvasElement,
  { count = 4000 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#16352f',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  const [carrot, sheet] = await Promise.all(
    ['carrot', 'hare'].map((name) =>
      loadTexture(new URL(`./art/${name}.svg`, import.meta.url), { mipmaps: true }),
    ),
  );
  const atlas = gridAtlas(sheet, { frameWidth: 96, frameHeight: 96, duration: 70 });
  scene.spawn(9000, {
    texture: marks,
    frame: marks.index('triangle'),
    xy: [random(-3000, 3000), random(-3000, 3000)],
    size: [5, 11],
    rgb: '#255244',
    z: -1e9,
  });

  const hero = scene.sprite({ texture: carrot, scale: 0.6 });
  hero.z = hero.attrgetter('y');
  const vigour = scene.sprite({
    parent: hero,
    y: -75,
    size: [80, 9],
    rgb: 'lime',
    z: 1e6,
  });
  scene.camera.projection = [-640, -360, 640, 360];
  scene.camera.xy = hero.attrgetter('xy');

  // The hares' numbers are the game's own. The GPU hops them, sorts them and carries their bars.
  const [xs, ys, health] = [0, 1, 2].map(() => new Float32Array(count));
  const arrive = (i: number, distance: number): void => {
    const angle = 2 * Math.PI * Math.random();
    [xs[i], ys[i], health[i]] = [
      hero.x + distance * Math.cos(angle),
      hero.y + distance * Math.sin(angle),
      1,
    ];
  };
  for (let i = 0; i < count; i++) arrive(i, 260 + 1500 * Math.sqrt(Math.random()));
  const hares = scene.spawn(count, {
    texture: atlas,
    frame: atlas.play([0, 1, 2, 3, 4, 5, 6, 7], { startt: random(-600, 0) }),
    size: 44,
    rgb: lerp('white', '#a8764f', { t: random(-0.2, 1) }),
  });
  hares.z = hares.attrgetter('y');
  hares.scaleX = calc`${hares.attrgetter('x')} < ${hero.attrgetter('x')} ? 1 : -1`;
  const bars = scene.spawn(count, {
    parent: hares,
    y: -22,
    size: [24, 3],
    rgb: '#ff5470',
  });

  // Each bullet keeps the aim of its birth, and each number its damage.
  const aim = atBirth(calc`elapsed / 130`).add(random(0, 3).floor().mul(2.094));
  const glow = { texture: marks, blend: 'add', z: 1e6 } as const;
  const bullets = scene.emitter({
    ...glow,
    capacity: 300,
    life: 1100,
    rate: 0.07,
    origin: hero.attrgetter('xy'),
    xy: [calc`cos(${aim}) * elapsed / 2`, calc`sin(${aim}) * elapsed / 2`],
    size: 9,
    rgb: '#ffb030',
  });
  const fade = lerp(1, 0, { dt: 600, easing: 'inCubic' });
  const puffs = scene.emitter({
    ...glow,
    capacity: 1500,
    life: 600,
    frame: marks.index('star'),
    xy: easeOut([0, 0], [random(-45, 45), random(-45, 45)], { dt: 600 }),
    size: 10,
    rgb: '#9fe8ff',
    alpha: fade,
  });
  const damage = new AnimProxy(0);
  const style = {
    font: 'bold 20px sans-serif',
    color: '#ffe66b',
    stroke: '#10201c',
    strokeWidth: 4,
  };
  const numbers = scene.emitter({
    capacity: 200,
    life: 600,
    texture: textTexture(
      Array.from({ length: 100 }, (_, n) => String(n)),
      style,
    ),
    frame: atBirth(damage),
    y: easeOut(-20, -55, { dt: 600 }),
    alpha: fade,
    z: 2e6,
  });
  const board = scene.sprite({
    parent: scene.screen,
    xy: [12, 8],
    anchor: 0,
    z: 3e6,
  });

  let [course, score, last] = [[0.5, 0.2], 0, 0];
  canvas.onpointermove = (event) => {
    const [x, y] = scene.camera.toWorld(renderer.locate(event));
    course = [x - hero.x, y - hero.y].map((gap) => Math.tanh(gap / 120));
  };
  canvas.onkeydown = ({ key }) => {
    course =
      {
        ArrowLeft: [-1, 0],
        ArrowRight: [1, 0],
        ArrowUp: [0, -1],
        ArrowDown: [0, 1],
      }[key] ?? course;
    return !key.startsWith('Arrow');
  };

  const step = (): void => {
    const dt = Math.min(scene.clock.time - last, 100);
    last = scene.clock.time;
    if (dt <= 0) return;
    const [x, y] = (hero.xy = hero.xy.map((at, axis) =>
      Math.max(-2300, Math.min(2300, at + 0.12 * dt * course[axis])),
    ));
    for (let i = 0; i < count; i++) {
      const pace =
        (dt * (0.015 + (i % 10) / 300)) / (1 + Math.hypot(x - xs[i], y - ys[i]));
      xs[i] += (x - xs[i]) * pace;
      ys[i] += (y - ys[i]) * pace;
    }
    hares.xy = [each(xs), each(ys)];

    const pairs = collide(bullets, hares, { radius: [4, 14] });
    bullets.kill(pairs.filter((_, at) => at % 2 === 0));
    for (const i of new Set(pairs.filter((_, at) => at % 2 === 1))) {
      damage.value = 25 + Math.floor(50 * Math.random());
      numbers.burst(1, [xs[i], ys[i]]);
      if ((health[i] -= damage.value / 100) > 0) continue;
      puffs.burst(10, [xs[i], ys[i]]);
      arrive(i, 800 + 900 * Math.random());
      score++;
    }
    bars.scaleX = each(health.map((left) => left % 1));

    const bites = within(hares, { circle: [x, y, 28] }).length;
    vigour.scaleX = Math.min(1, vigour.scaleX + (dt * (1 - 3 * bites)) / 20_000);
    if (vigour.scaleX <= 0) {
      for (const i of within(hares, { circle: [x, y, 400] })) arrive(i, 900);
      [vigour.scaleX, score] = [1, 0];
    }
    board.texture = textTexture(`Score ${score}`, style);
  };
  scene.tasks.add(new Task(step, 1, -1));

  renderer.start(scene);
  return [scene, renderer];
}
