// A child's place in the world. Twin of parents.wgsl.

type Floats = Float32Array | Float64Array;

export interface Transform {
  x: number;
  y: number;
  rot: number;
  scaleX: number;
  scaleY: number;
}

/** The cosine of an angle in degrees. Right angles are exact, as they are drawn. */
export function cosOf(rot: number): number {
  const cos = Math.cos(((rot % 360) * Math.PI) / 180);
  return rot % 90 === 0 ? Math.round(cos) : cos;
}

export const sinOf = (rot: number): number => cosOf((rot % 360) - 90);

export function transformPoint(
  { x, y, rot, scaleX, scaleY }: Transform,
  localX: number,
  localY: number,
): [number, number] {
  const cos = cosOf(rot);
  const sin = sinOf(rot);
  return [x + cos * scaleX * localX - sin * scaleY * localY, y + sin * scaleX * localX + cos * scaleY * localY];
}

type Pose = Pick<Transform, 'rot' | 'scaleX' | 'scaleY'>;

/**
 * A parent's unequal scales turn a line and change its length. This is the pose that does that, once its scales have been
 * multiplied by the parent's as any child's are. Under `scale: [3, 1]` a line at 45° turns to 18.4°, and is √5 times as long.
 */
function stretchLine(line: Pose, parentScaleX: number, parentScaleY: number): Pose {
  const [wide, tall] = [Math.abs(parentScaleX), Math.abs(parentScaleY)];
  const [across, down] = [wide * cosOf(line.rot), tall * sinOf(line.rot)];
  const length = Math.hypot(across, down);
  if (wide === tall || wide * tall === 0) return line;
  return {
    rot: (Math.atan2(down, across) * 180) / Math.PI,
    scaleX: (line.scaleX * length) / wide,
    scaleY: (line.scaleY * wide) / length,
  };
}

/** In a mirrored parent, a child turns the other way. */
export function compose(parent: Transform, own: Transform, isLine: boolean): Transform {
  const [x, y] = transformPoint(parent, own.x, own.y);
  const child = isLine ? stretchLine(own, parent.scaleX, parent.scaleY) : own;
  const mirrored = parent.scaleX < 0 !== parent.scaleY < 0;
  return {
    x,
    y,
    rot: parent.rot + (mirrored ? -child.rot : child.rot),
    scaleX: parent.scaleX * child.scaleX,
    scaleY: parent.scaleY * child.scaleY,
  };
}

/** Columns by property. `material` is 0 for what is hidden, and negative on the screen. Those that nobody needs may be missing. */
export interface TransformColumns {
  readonly x: Floats;
  readonly y: Floats;
  readonly rot?: Floats;
  readonly scaleX?: Floats;
  readonly scaleY?: Floats;
  readonly material: Floats;
}

/** As `compose`, in place, for `count` children from `first` on. With a `step` of 1, each has the parent after the last one's. */
export function composeColumns(
  { x, y, rot, scaleX, scaleY, material }: TransformColumns,
  first: number,
  count: number,
  parents: Required<TransformColumns>,
  firstParent: number,
  step: 0 | 1,
  isLine: (material: number) => boolean,
): void {
  let [turn, cos, sin] = [0, 1, 0];
  for (let at = first, parent = firstParent; at < first + count; at++, parent += step) {
    if (parents.rot[parent] !== turn) {
      turn = parents.rot[parent];
      cos = cosOf(turn);
      sin = sinOf(turn);
    }
    const across = parents.scaleX[parent];
    const down = parents.scaleY[parent];
    const right = x[at] * across;
    const below = y[at] * down;
    x[at] = parents.x[parent] + cos * right - sin * below;
    y[at] = parents.y[parent] + sin * right + cos * below;
    if (across !== down && rot && scaleX && scaleY && isLine(material[at])) {
      const line = stretchLine({ rot: rot[at], scaleX: scaleX[at], scaleY: scaleY[at] }, across, down);
      [rot[at], scaleX[at], scaleY[at]] = [line.rot, line.scaleX, line.scaleY];
    }
    if (rot) rot[at] = turn + (across < 0 !== down < 0 ? -rot[at] : rot[at]);
    if (scaleX) scaleX[at] *= across;
    if (scaleY) scaleY[at] *= down;
    material[at] = Math.abs(material[at]) * Math.sign(parents.material[parent]);
  }
}
