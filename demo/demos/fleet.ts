import {
  ago,
  calc,
  Clock,
  createRenderer,
  dataset,
  heading,
  index,
  line,
  lookup,
  marks,
  panZoom,
  Scene,
  Task,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';
import { BLOCK, openDispatch } from './data/dispatch.js';

const TRAIL = 4;

export default async function fleet(
  canvas: HTMLCanvasElement,
  { count = 10_000 } = {},
  say = console.log,
): Promise<[Scene, Renderer]> {
  const scene = new Scene({ clock: new Clock() });
  const [across, down] = [0.75, 0.42].map((side) => Math.ceil(side * count ** 0.5));
  const [width, height] = [BLOCK * across, BLOCK * down];
  scene.camera.projection = [-480, -270, 480, 270];
  scene.camera.xy = [width / 2, height / 2];
  scene.spawn(across * down, {
    x: index.mod(across).add(0.5).mul(BLOCK),
    y: index.div(across).floor().add(0.5).mul(BLOCK),
    size: BLOCK - 13,
    rgb: '#161d36',
  });

  // A message has each vehicle's key and place. One that it leaves out fades away.
  const rows = dataset(scene, { x: 0, y: 0, kind: 0 }, { linger: 600, history: 6 });
  const xy = rows.track(['x', 'y'], { lag: 1000 });
  const nextMessage = openDispatch(count, width, height);
  const receive = (time: number): void => {
    const { ids, ...columns } = nextMessage();
    rows.join(ids, columns, { time });
  };
  for (const time of [-3000, -2000, -1000, 0]) receive(time);
  scene.tasks.add(new Task(() => receive(scene.clock.time), 1000, -1));

  const rgb = lookup(['#ffd24a', '#ff5f7e', '#4fd8ff'], rows.column('kind'));
  const [present, step] = [rows.presence(600), index.mod(TRAIL)];
  scene.spawn(rows.repeat(TRAIL), {
    ...line(ago(xy, step.mul(400)), ago(xy, step.add(1).mul(400)), { width: 2 }),
    rgb,
    alpha: calc`${present} * 0.5 * (1 - ${step} / ${TRAIL})`,
  });
  const vehicles = scene.spawn(rows, {
    texture: marks,
    frame: marks.index('triangle'),
    size: [6, 9],
    xy,
    rot: heading(xy).add(90),
    rgb,
    alpha: present,
  });

  const renderer = await createRenderer(canvas, {
    background: '#080b18',
    fallback: webgl,
  });
  const ring = { texture: marks, frame: marks.index('ring'), size: 22 };
  let marker = scene.sprite({ visible: false });
  const inspect = async (x: number, y: number): Promise<void> => {
    const hit = await renderer.pick(scene, x, y, { radius: 30, among: vehicles });
    if (!hit) return;
    // As a child, it goes when its vehicle does.
    marker.remove();
    marker = scene.sprite({ ...ring, parent: hit });
    say(`${rows.keyAt(hit.index!)}, one of ${rows.size} on duty.`);
  };
  canvas.onpointermove = (event) => inspect(...renderer.locate(event));
  canvas.onkeydown = ({ key }) =>
    key !== 'Enter' || inspect(renderer.size[0] / 2, renderer.size[1] / 2);
  panZoom(canvas, scene.camera, { minZoom: 480 / width, maxZoom: 6 });

  renderer.start(scene);
  return [scene, renderer];
}
