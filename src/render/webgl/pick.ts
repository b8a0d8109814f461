// Twin of pick.wgsl, and of `placement_of` in sprite.wgsl.
import { countWhile } from '../../base/sorted.js';
import { cosOf, sinOf } from '../../compiler/math/transform.js';
import type { View } from '../../scene/store/view.js';
import { frameOf, type MaterialSpec, sizeOf } from '../../scene/store/materials.js';
import { Word } from '../../scene/store/record.js';
import type { SceneData } from '../../scene/store/scene-data.js';
import { type Found, leastAlphaOf, type Probe, slotsAmong } from '../shared/probe.js';
import { type Viewport, zoomOf } from '../shared/view-floats.js';
import type { Pane } from '../shared/viewer.js';
import type { RecordColumns } from './records.js';
import { seenRecords } from './seen-records.js';

type Vector = readonly [number, number];

const SCREEN = { matrix: [1, 0, 0, 1], eye: [0, 0], facing: [1, 1] } as const;

const cross = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];
const moved = (point: Vector, by: Vector, times: number): Vector => [
  point[0] + times * by[0],
  point[1] + times * by[1],
];

function fromEdge(offset: Vector, edge: Vector): number {
  const share = (offset[0] * edge[0] + offset[1] * edge[1]) / (edge[0] ** 2 + edge[1] ** 2);
  return Math.hypot(...moved(offset, edge, -Math.min(1, Math.max(0, share))));
}

/** -1 where the quad covers the point, which is `offset` from its anchor. */
function distanceTo(offset: Vector, top: Vector, side: Vector, anchor: Vector): number {
  const area = cross(top, side);
  if (area === 0) return Infinity;
  const corner = moved(moved(offset, top, anchor[0]), side, anchor[1]);
  if ([cross(corner, side), cross(top, corner)].every((part) => part / area >= 0 && part / area < 1)) return -1;
  return Math.min(
    fromEdge(corner, top),
    fromEdge(moved(corner, side, -1), top),
    fromEdge(corner, side),
    fromEdge(moved(corner, top, -1), side),
  );
}

/** One unit along each of a sprite's axes, in CSS pixels. */
function axesOf(
  { sizeUnits, rotUnits, asLine }: MaterialSpec,
  m: View['matrix'],
  facing: View['facing'],
  cos: number,
  sin: number,
): [Vector, Vector] {
  const inPixels = sizeUnits === 'pixels';
  const units = [0, 1].map((axis) =>
    inPixels && !asLine && rotUnits === 'screen' ? Math.hypot(m[axis], m[axis + 2]) || 1 : 1,
  );
  const shown = (right: number, below: number, sign: number): Vector => [
    (sign * (m[0] * right + m[2] * below)) / units[0],
    (sign * (m[1] * right + m[3] * below)) / units[1],
  ];
  if (!asLine && rotUnits === 'screen') return [shown(cos, sin, facing[0]), shown(-sin, cos, facing[1])];
  const along = shown(cos, sin, 1);
  const length = Math.hypot(...along) || 1;
  return [
    inPixels && !asLine ? moved([0, 0], along, 1 / length) : along,
    inPixels ? [-along[1] / length, along[0] / length] : shown(-sin, cos, facing[0] * facing[1]),
  ];
}

/** How far a camera that snaps moves a corner that is here, in CSS pixels. */
function snapShift(corner: Vector, { size, pixels }: Viewport): Vector {
  const [x, y] = corner.map(
    (place, axis) => Math.floor((place * pixels[axis]) / size[axis] + 0.501) * (size[axis] / pixels[axis]) - place,
  );
  return [x, y];
}

/** The topmost sprite at a point, or the nearest. */
export function pickSlot(data: SceneData, world: RecordColumns, pane: Pane, probe: Probe): Found {
  const [{ columns, view: camera }, { viewport }] = [seenRecords(world, data, pane, []), pane];
  const { order, materials } = data;
  const {
    point: [x, y],
    radius,
  } = probe;
  const leastAlpha = leastAlphaOf(probe);
  const screen = { ...SCREEN, pivot: camera.screen };
  const bounds = [...slotsAmong(probe, data)];
  const colours = new Uint32Array(columns[Word.colour].buffer);
  const [xs, ys, scaleX, scaleY, ids] = [Word.x, Word.y, Word.scaleX, Word.scaleY, Word.material].map(
    (word) => columns[word],
  );
  const stretch = Math.max(1, zoomOf(camera));
  let best = { distance: radius > 0 ? radius : -1, depth: -Infinity, slot: -1 };
  for (const item of order.items) {
    if (!item?.pickable) continue;
    for (let slot = item.slot; slot < item.slot + item.count; slot++) {
      const material = materials.byId[Math.abs(ids[slot])];
      if (!material || colours[slot] >>> 24 < leastAlpha) continue;
      const { matrix: m, eye, pivot, facing } = ids[slot] < 0 ? screen : camera;
      const across = x - (m[0] * (xs[slot] - eye[0]) + m[2] * (ys[slot] - eye[1]) + pivot[0]);
      const down = y - (m[1] * (xs[slot] - eye[0]) + m[3] * (ys[slot] - eye[1]) + pivot[1]);
      const reach = material.reach * stretch * Math.max(Math.abs(scaleX[slot]), Math.abs(scaleY[slot]));
      if (Math.max(Math.abs(across), Math.abs(down)) > radius + 1.001 * reach + 1) continue;

      if (countWhile(bounds, (bound) => bound <= slot) % 2 === 0) continue;
      const frame = frameOf(material.texture, columns[Word.frame][slot]);
      const [width, height] = material.size ?? sizeOf(frame);
      const [cos, sin] = [cosOf(columns[Word.rot][slot]), sinOf(columns[Word.rot][slot])];
      const [along, beside] = axesOf(material, m, facing, cos, sin);
      const [top, side] = [moved([0, 0], along, width * scaleX[slot]), moved([0, 0], beside, height * scaleY[slot])];
      const anchor = material.anchor ?? frame.pivot;
      const corner = moved(moved([x - across, y - down], top, -anchor[0]), side, -anchor[1]);
      const shift: Vector = camera.snaps ? snapShift(corner, viewport) : [0, 0];
      const distance = distanceTo(moved([across, down], shift, -1), top, side, anchor);
      const depth = order.needsSort ? columns[Word.z][slot] : 0;
      if (distance < best.distance || (distance === best.distance && depth >= best.depth))
        best = { distance, depth, slot };
    }
  }
  return best;
}
