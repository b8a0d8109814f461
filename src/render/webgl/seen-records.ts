// The fallback's shaders know only 32 bits, and no perspective. So for a scene that is far from the origin, positions are
// counted from the eye beforehand, and under `camera.matrix` each sprite is placed here, and becomes a child of the screen.
// Twin of `from_eye`, `line_in_perspective` and `facing_viewer` in sprite.wgsl.

import { cosOf, sinOf } from '../../compiler/math/transform.js';
import { HIDDEN, type Material, sizeOf } from '../../scene/store/materials.js';
import { Word } from '../../scene/store/record.js';
import { SceneData } from '../../scene/store/scene-data.js';
import { depthAt, type View } from '../../scene/store/view.js';
import { zoomOf } from '../shared/view-floats.js';
import type { Pane } from '../shared/viewer.js';
import type { RecordColumns } from './records.js';

const POSE = [Word.x, Word.y, Word.rot, Word.scaleX, Word.scaleY, Word.material];
const DEGREES = 180 / Math.PI;

type Pose = [x: number, y: number, rot: number, scaleX: number, scaleY: number];

export interface Seen {
  readonly columns: RecordColumns;
  readonly view: View;
}

/** From the pivot. Undefined if none of it is near the canvas. */
function lineInPerspective(
  [x, y, rot, scaleX, scaleY]: Pose,
  material: Material,
  { view, viewport }: Pane,
): Pose | undefined {
  const {
    matrix: [a, b, c, d],
    pivot,
  } = view;
  const [frame] = material.frameSet.frames;
  const length = (material.size ?? sizeOf(frame))[0];
  const left = -(material.anchor ?? frame.pivot)[0] * length;
  const [cos, sin] = [cosOf(rot) * scaleX, sinOf(rot) * scaleX];
  const pointAt = (share: number): number[] => {
    const [across, down] = [x + cos * (left + share * length), y + sin * (left + share * length)];
    return [a * across + c * down, b * across + d * down, depthAt(view, across, down)];
  };
  const reach = 2 * (viewport.size[0] + viewport.size[1]) + Math.hypot(...pivot);
  const [start, end] = [0, 1]
    .map(pointAt)
    .map(([right, below, depth]) => [right, below, -right, -below].map((side) => reach * depth + side));
  let [first, last] = [0, 1];
  start.forEach((room, side) => {
    if (room < 0) first = Math.max(first, end[side] > room ? room / (room - end[side]) : Infinity);
    else if (end[side] < 0) last = Math.min(last, room / (room - end[side]));
  });
  if (!(first < last) || length * scaleX === 0) return undefined;
  const [head, tail] = [first, last].map(pointAt).map(([right, below, depth]) => [right / depth, below / depth]);
  const [across, down] = [(tail[0] - head[0]) / length, (tail[1] - head[1]) / length];
  const nearest = (-(x * cos + y * sin) / scaleX ** 2 - left) / length;
  const unit =
    material.sizeUnits === 'pixels' ? 1 : zoomOf(view) / pointAt(Math.min(Math.max(nearest, first), last))[2];
  return [
    head[0] - across * left,
    head[1] - down * left,
    Math.atan2(down, across) * DEGREES,
    Math.hypot(across, down),
    scaleY * unit,
  ];
}

/** `spare` is what it gave the last time, to be filled again. */
export function seenRecords(
  world: RecordColumns,
  { materials, slotCount }: SceneData,
  pane: Pane,
  spare: RecordColumns,
): Seen {
  const { view } = pane;
  const {
    perspective,
    matrix: [a, b, c, d],
    eye: [eyeX, eyeY],
  } = view;
  if (!perspective && world[Word.x] instanceof Float32Array) return { columns: world, view };
  const columns = world.map((column, word) => {
    if (!POSE.includes(word)) return column;
    const copy = spare[word]?.length === column.length ? spare[word] : new Float32Array(column.length);
    copy.set(column);
    return copy;
  });
  const [xs, ys, rots, widths, heights, ids] = POSE.map((word) => columns[word]);
  const [worldX, worldY] = [world[Word.x], world[Word.y]];
  const [left, top] = [view.pivot[0] - view.screen[0], view.pivot[1] - view.screen[1]];
  const [[tiltX, tiltY], scale] = [perspective?.tilt ?? [0, 0], zoomOf(view)];
  for (let slot = 0; slot < slotCount; slot++) {
    if (!(ids[slot] > 0)) continue;
    const x = (xs[slot] = worldX[slot] - eyeX);
    const y = (ys[slot] = worldY[slot] - eyeY);
    const material = perspective && materials.byId[ids[slot]];
    if (!material) continue;
    ids[slot] = -ids[slot];
    if (material.asLine) {
      const pose = lineInPerspective(
        [x, y, world[Word.rot][slot], world[Word.scaleX][slot], heights[slot]],
        material,
        pane,
      );
      if (pose)
        [xs[slot], ys[slot], rots[slot], widths[slot], heights[slot]] = [
          pose[0] + left,
          pose[1] + top,
          pose[2],
          pose[3],
          pose[4],
        ];
      else ids[slot] = HIDDEN;
      continue;
    }
    const depth = 1 + tiltX * x + tiltY * y;
    const across = (a * x + c * y) / depth;
    const down = (b * x + d * y) / depth;
    if (depth < 1e-4) ids[slot] = HIDDEN;
    xs[slot] = across + left;
    ys[slot] = down + top;
    if (material.rotUnits === 'world') {
      const [cos, sin] = [cosOf(rots[slot]), sinOf(rots[slot])];
      const recedes = tiltX * cos + tiltY * sin;
      rots[slot] = Math.atan2(b * cos + d * sin - down * recedes, a * cos + c * sin - across * recedes) * DEGREES;
    }
    if (material.sizeUnits === 'pixels') continue;
    widths[slot] *= scale / depth;
    heights[slot] *= scale / depth;
  }
  return { columns, view: { ...view, eye: [0, 0] } };
}
