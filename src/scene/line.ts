import { calculate, toOperand, type Value } from '../anim/anim.js';
import { type Point, pointOperands } from '../anim/heading.js';
import { knownKeys, nonNegative } from '../base/check.js';
import { ATAN2, HYPOT } from '../compiler/tape/formula-ops.js';
import { ops } from '../compiler/tape/operators.js';
import { marks } from '../texture/generated/marks.js';
import type { SpriteProps } from './drawable.js';

/**
 * Props that stretch a sprite between two points, with smooth edges. It joins them under any camera and parents.
 * `width` is 1 by default, and is in the sprite's `sizeUnits`.
 *
 * @example
 * scene.spawn(links, { ...line(nodes.attrgetter('xy', each(from)), nodes.attrgetter('xy', each(to))), alpha: 0.3 });
 */
export function line(from: Point, to: Point, options: { width?: Value } = {}): SpriteProps {
  knownKeys(options, ['width'], 'line');
  const [[x0, y0], [x1, y1]] = [pointOperands(from, "line's from"), pointOperands(to, "line's to")];
  const width =
    typeof options.width === 'number'
      ? nonNegative(options.width, "line's width")
      : toOperand(options.width ?? 1, "line's width");
  const [across, down] = [calculate(ops.sub, x1, x0), calculate(ops.sub, y1, y0)];
  return {
    texture: marks,
    frame: marks.index('square'),
    asLine: true,
    size: 1,
    anchor: [0, 0.5],
    x: x0,
    y: y0,
    rot: calculate(ops.mul, calculate(ATAN2, down, across), 180 / Math.PI),
    scaleX: calculate(HYPOT, across, down),
    scaleY: width,
  };
}
