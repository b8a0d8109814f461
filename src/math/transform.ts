// A child's place in the world. Twin of shaders/parents.wgsl.

export interface Transform {
  x: number;
  y: number;
  rot: number;
  scaleX: number;
  scaleY: number;
}

export function transformPoint(
  { x, y, rot, scaleX, scaleY }: Transform,
  localX: number,
  localY: number,
): [number, number] {
  const radians = ((rot % 360) * Math.PI) / 180;
  // Right angles are exact, as they are drawn.
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((part) => (rot % 90 === 0 ? Math.round(part) : part));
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
