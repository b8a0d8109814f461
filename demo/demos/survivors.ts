import {
  AnimProxy,
  atBirth,
  calc,
  Clock,
  collide,
  createRenderer,
  easeOut,
  gridAtlas,
  layer,
  lerp,
  loadTexture,
  marks,
  random,
  rule,
  Scene,
  simulate,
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
    background: '#1f4a40',
    fallback: webgl,
  });
  const clock = new Clock();
  const [world, lights, hud] = [0, 1, 2].map(() => new Scene({ clock }));
  const [carrot, sheet] = await Promise.all(
    ['carrot', 'hare'].map((name) =>
      loadTexture(new URL(`./art/${name}.svg`, import.meta.url), { mipmaps: true }),
    ),
  );
  const anywhere = [random(-3000, 3000), random(-3000, 3000)] as const;
  world.spawn(9000, {
    texture: marks,
    frame: marks.index('triangle'),
    xy: anywhere,
    size: [5, 11],
    rgb: '#2f6b57',
    z: -1e9,
  });
  const hero = world.sprite({ texture: carrot, scale: 0.6 });
  const [heroX, heroY] = hero.attrgetter('xy');
  hero.z = heroY;
  Object.assign(world.camera, {
    projection: [-640, -360, 640, 360],
    xy: [heroX, heroY],
  });

  // The hares are simulated on the CPU, so that a hit is exactly where it is drawn.
  const [turn, far] = [random(0, 2 * Math.PI), random(260, 1700)];
  const horde = simulate(
    world,
    count,
    { x: turn.cos().mul(far), y: turn.sin().mul(far), health: 1, hurt: 0 },
    rule`
      let dx = ${heroX} - x; let dy = ${heroY} - y
      let pace = ${random(0.015, 0.045)} * dt / (1 + hypot(dx, dy))
      x += dx * pace; y += dy * pace
      hurt = max(0, hurt - dt / 250)
      if (health <= 0) {
        let turn = 2 * pi * rand()
        x += 1200 * cos(turn); y += 1200 * sin(turn); health = 1; jump
      }
    `,
    { evaluator: 'cpu' },
  );
  const [x, y, health, flash] = horde.attrgetter(['x', 'y', 'health', 'hurt']);
  const atlas = gridAtlas(sheet, { frameWidth: 96, frameHeight: 96, duration: 70 });
  const hares = world.spawn(count, {
    texture: atlas,
    frame: atlas.play([0, 1, 2, 3, 4, 5, 6, 7], { startt: random(-600, 0) }),
    size: 44,
    rgb: lerp('#d9b48f', '#7d5233', { t: random(0, 1) }),
    scaleX: calc`${x} < ${heroX} ? 1 : -1`,
    x,
    y,
    z: y,
    flash,
  });
  const bar = { y: -22, size: [24, 3], rgb: '#ff5470' };
  const bars = world.spawn(count, {
    ...bar,
    parent: hares,
    scaleX: health,
    alpha: calc`${health} < 1`,
  });
  const vigour = world.sprite({
    parent: hero,
    y: -75,
    size: [80, 9],
    rgb: 'lime',
    z: 1e6,
  });

  // Each bullet keeps the aim of its birth, and each number its damage.
  const aim = atBirth(calc`elapsed / 130`).add(random(0, 3).floor().mul(2.094));
  const bullets = world.emitter({
    capacity: 300,
    life: 1100,
    rate: 0.07,
    origin: [heroX, heroY],
    xy: [calc`cos(${aim}) * elapsed / 2`, calc`sin(${aim}) * elapsed / 2`],
    texture: marks,
    size: 9,
    rgb: '#ffb030',
    z: 1e6,
  });
  const style = {
    font: 'bold 20px sans-serif',
    color: '#ffe66b',
    stroke: '#10201c',
    strokeWidth: 4,
  };
  const [damage, fade] = [new AnimProxy(0), lerp(1, 0, { dt: 600 })];
  const numbers = world.emitter({
    capacity: 200,
    life: 600,
    texture: textTexture(
      Array.from({ length: 100 }, (_, n) => `${n}`),
      style,
    ),
    frame: atBirth(damage),
    y: easeOut(-20, -55, { dt: 600 }),
    alpha: fade,
    z: 2e6,
  });

  // Lights are added up in a layer of their own, which then multiplies the world.
  const glow = {
    texture: marks,
    frame: marks.index('glow'),
    blend: 'add',
  } as const;
  lights.sprite({ ...glow, xy: [heroX, heroY], size: 1100, rgb: '#ffe2b0' });
  const bursts = lights.emitter({
    ...glow,
    capacity: 30,
    life: 600,
    size: 260,
    rgb: '#7fdcff',
    alpha: fade,
  });
  const night = layer(lights, {
    camera: world.camera,
    blend: 'multiply',
    background: '#3d4580',
  });
  const minimap = layer(world, {
    rect: [
      () => 0.84 * renderer.size[0],
      0,
      () => renderer.size[0],
      () => 0.16 * renderer.size[0],
    ],
    camera: { projection: [-1800, -1800, 1800, 1800], xy: [heroX, heroY] },
    background: '#0a1714',
  });
  const board = hud.sprite({ xy: [12, 8], anchor: 0 });

  // The menu has a clock of its own, which runs while the game's is paused.
  const menu = new Scene({ clock: new Clock() });
  menu.camera.anchor = [0.5, 0.5];
  menu.sprite({ texture: textTexture('Paused', style), y: 45 });
  menu.sprite({
    texture: carrot,
    y: -20,
    rot: lerp(-20, 20, { dt: 700, extend: 'reverse', easing: 'inOutSine' }),
  });
  const curtain = layer(menu, { background: '#000a', visible: false });
  canvas.onclick = () => void (clock.paused = curtain.visible = !curtain.visible);

  let [course, score, last] = [[0.5, 0.2], 0, 0];
  canvas.onpointermove = (event) => {
    const [x, y] = world.camera.toWorld(renderer.locate(event));
    course = [x - hero.x, y - hero.y].map((gap) => Math.tanh(gap / 120));
  };
  canvas.onkeydown = ({ key }) => {
    if (key === 'p') canvas.click();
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
    const dt = Math.min(clock.time - last, 100);
    last = clock.time;
    if (dt <= 0) return;
    hero.xy = hero.xy.map((at, axis) =>
      Math.max(-2300, Math.min(2300, at + 0.12 * dt * course[axis])),
    );
    const pairs = collide(bullets, hares, { radius: [4, 14] });
    bullets.kill(pairs.filter((_, at) => at % 2 === 0));
    for (const i of new Set(pairs.filter((_, at) => at % 2 === 1))) {
      damage.value = 25 + Math.floor(50 * Math.random());
      const left = bars.at(i).scaleX - damage.value / 100;
      for (const emitter of left > 0 ? [numbers] : [numbers, bursts])
        emitter.burst(1, hares.at(i).xy);
      horde.set({ health: Math.max(left, 0), hurt: 1 }, [i]);
      score += Number(left <= 0);
    }
    const near = (radius: number): Uint32Array =>
      within(hares, { circle: [...hero.xy, radius] });
    vigour.scaleX = Math.min(
      1,
      vigour.scaleX + (dt * (1 - 3 * near(28).length)) / 20_000,
    );
    if (vigour.scaleX <= 0) {
      horde.set({ health: 0 }, near(400));
      [vigour.scaleX, score] = [1, 0];
    }
    board.texture = textTexture(`Score ${score}`, style);
  };
  world.tasks.add(new Task(step, 1, -1));

  renderer.start([world, night, minimap, hud, curtain]);
  return [world, renderer];
}
