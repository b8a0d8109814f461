// SVG path data and lists of points, as straight lines.
import svgpath from 'svgpath';
import { isFinite32, numbers } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { bezier } from '../../compiler/math/ops.js';

/** A curve is halved until it turns by less than this, in radians, so that a line's direction is within half a degree of it. */
const STRAIGHT = Math.PI / 180;
/** At a cusp no halving makes it straight. */
const MOST_HALVINGS = 14;
/** Curves may make this many points, which bounds the time that a path's data can take. */
const MOST_CURVE_POINTS = 2 ** 21;

export class Polyline {
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** How far along each point lies. A move is two points at one distance. */
  readonly distances: number[] = [];
  #x = 0;
  #y = 0;

  /** It counts only once something is drawn from there. */
  moveTo(x: number, y: number): void {
    [this.#x, this.#y] = [x, y];
  }

  lineTo(x: number, y: number): void {
    const { xs, ys, distances } = this;
    const distance = distances.at(-1) ?? 0;
    if (x === this.#x && y === this.#y) return;
    if (xs.at(-1) !== this.#x || ys.at(-1) !== this.#y) this.#add(this.#x, this.#y, distance);
    this.#add(x, y, distance + Math.hypot(x - this.#x, y - this.#y));
    this.moveTo(x, y);
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x3: number, y3: number, halvings = 0): void {
    const [x0, y0] = [this.#x, this.#y];
    const turn = turnOf(x1 - x0, y1 - y0, x2 - x1, y2 - y1) + turnOf(x2 - x1, y2 - y1, x3 - x2, y3 - y2);
    if (halvings === MOST_HALVINGS || !(turn + turnOf(x1 - x0, y1 - y0, x3 - x2, y3 - y2) > 2 * STRAIGHT))
      return this.lineTo(x3, y3);
    if (this.xs.length > MOST_CURVE_POINTS)
      fail(`This path's curves need more than ${MOST_CURVE_POINTS} points, which is the limit. Split it.`);
    this.curveTo(
      (x0 + x1) / 2,
      (y0 + y1) / 2,
      (x0 + 2 * x1 + x2) / 4,
      (y0 + 2 * y1 + y2) / 4,
      bezier(x0, x1, x2, x3, 0.5),
      bezier(y0, y1, y2, y3, 0.5),
      halvings + 1,
    );
    this.curveTo((x1 + 2 * x2 + x3) / 4, (y1 + 2 * y2 + y3) / 4, (x2 + x3) / 2, (y2 + y3) / 2, x3, y3, halvings + 1);
  }

  /** One that has no length stays where it was last moved to. */
  finish(): this {
    if (this.xs.length === 0) this.#add(this.#x, this.#y, 0);
    return this;
  }

  #add(x: number, y: number, distance: number): void {
    if (![x, y, distance].every(isFinite32))
      fail(`The path reaches [${x}, ${y}] at a distance of ${distance}. Keep all three within ±3.4e38.`);
    this.xs.push(x);
    this.ys.push(y);
    this.distances.push(distance);
  }
}

/** The angle between two steps, or 0 if either has no length. */
const turnOf = (ax: number, ay: number, bx: number, by: number): number =>
  Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by + 0));

const PATH_TOKEN = /[a-z]|[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/gi;

/** svgpath refuses leading zeros, which browsers take. They become spaces, so that an error still names the right character. */
function withoutLeadingZeros(data: string): string {
  const characters = data.split('');
  const tokens = new RegExp(PATH_TOKEN);
  let [isArc, nth] = [false, 0];
  for (let token = tokens.exec(data); token; token = tokens.exec(data), nth++) {
    const { 0: text, index } = token;
    if (/^[a-z]/i.test(text)) [isArc, nth] = [/a/i.test(text), -1];
    // An arc's fourth and fifth numbers are flags of one digit, which need no space after them.
    else if (isArc && (nth % 7 === 3 || nth % 7 === 4)) tokens.lastIndex = index + 1;
    else {
      const [, sign = '', zeros = ''] = /^([+-]?)(0+)\d/.exec(text) ?? [];
      (' '.repeat(zeros.length) + sign).split('').forEach((character, at) => (characters[index + at] = character));
    }
  }
  return characters.join('');
}

export function polylineOfData(data: string): Polyline {
  if (data.length > limits.textLength)
    fail(
      `This path's data has ${data.length} characters; the limit is ${limits.textLength}. Split it, or give points.`,
    );
  const parsed = svgpath(withoutLeadingZeros(data));
  if (parsed.err || parsed.segments.length === 0) {
    const fault =
      parsed.err
        .replace(/^SvgPath: /, '')
        .replace(/at pos (\d+)/, (_, at: string) => `at character ${Number(at) + 1}`) || 'it is empty';
    fail(`Could not read the path ${show(data)}: ${fault}. Give what an SVG path has in its d attribute.`);
  }
  const line = new Polyline();
  let start: [number, number] = [0, 0];
  parsed
    .abs()
    .unshort()
    .unarc()
    .iterate((segment, _, x, y) => {
      const [a, b, c, d, e, f] = segment.slice(1) as number[];
      const [command] = segment;
      if (command === 'M') line.moveTo(...(start = [a, b]));
      else if (command === 'L') line.lineTo(a, b);
      else if (command === 'H') line.lineTo(a, y);
      else if (command === 'V') line.lineTo(x, a);
      else if (command === 'C') line.curveTo(a, b, c, d, e, f);
      else if (command === 'Q') line.curveTo((x + 2 * a) / 3, (y + 2 * b) / 3, (c + 2 * a) / 3, (d + 2 * b) / 3, c, d);
      else line.lineTo(...start);
    });
  return line.finish();
}

export function polylineOfPoints(points: ArrayLike<unknown>): Polyline {
  if (points.length === 0) fail('path needs one point or more, but got an empty array.');
  const line = new Polyline();
  for (let at = 0; at < points.length; at++) {
    const [x, y] = numbers(points[at], 2, `point ${at} of the path`);
    if (at === 0) line.moveTo(x, y);
    else line.lineTo(x, y);
  }
  return line.finish();
}
