// A child's place in the world. Twin of shaders/parents.wgsl.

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

/** In a mirrored parent, a child turns the other way. */
export function compose(parent: Transform, child: Transform): Transform {
  const [x, y] = transformPoint(parent, child.x, child.y);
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
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly rot?: Float32Array;
  readonly scaleX?: Float32Array;
  readonly scaleY?: Float32Array;
  readonly material: Float32Array;
}

/** As `compose`, in place, for `count` children from `first` on. With a `step` of 1, each has the parent after the last one's. */
export function composeColumns(
  { x, y, rot, scaleX, scaleY, material }: TransformColumns,
  first: number,
  count: number,
  parents: Required<TransformColumns>,
  firstParent: number,
  step: 0 | 1,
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
    if (rot) rot[at] = turn + (across < 0 !== down < 0 ? -rot[at] : rot[at]);
    if (scaleX) scaleX[at] *= across;
    if (scaleY) scaleY[at] *= down;
    material[at] = Math.abs(material[at]) * Math.sign(parents.material[parent]);
  }
}
