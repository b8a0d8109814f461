// Finds the one Shape for an encoding. A shape is kept while anything uses it, and the recent ones a while longer.
import { allOps } from './operators.js';
import { type Instruction, instruction, Shape } from './shape.js';

const MOST_RECENT = 128;

const recent = new Map<number, Shape>();
const inUse = new Map<number, WeakRef<Shape>>();
let sweepAt = 2 * MOST_RECENT;

function matches(shape: Shape, words: Int32Array, length: number): boolean {
  const known = shape.encoding;
  if (known.length !== length) return false;
  for (let at = 0; at < length; at++) if (known[at] !== words[at]) return false;
  return true;
}

function decode(words: Int32Array): Shape {
  const code: Instruction[] = [];
  for (let at = 0; at < words.length; at += 2 + allOps[words[at]].arity) {
    const op = allOps[words[at]];
    code.push(instruction(code, op, [...words.subarray(at + 2, at + 2 + op.arity)], words[at + 1]));
  }
  return new Shape(code, words);
}

function sweep(): void {
  for (const [key, shape] of inUse) if (!shape.deref()) inUse.delete(key);
  sweepAt = 2 * (inUse.size + MOST_RECENT);
}

/** Each instruction is encoded as its operator, its `imm`, and its arguments. */
export function shapeFor(words: Int32Array, length: number, hash: number): Shape {
  const lately = recent.get(hash);
  if (lately && matches(lately, words, length)) return lately;
  let shape = inUse.get(hash)?.deref();
  if (shape && !matches(shape, words, length)) return shapeFor(words, length, hash + 1);
  if (inUse.size >= sweepAt) sweep();
  if (!shape) inUse.set(hash, new WeakRef((shape = decode(words.slice(0, length)))));
  if (recent.size >= MOST_RECENT) recent.clear();
  recent.set(hash, shape);
  return shape;
}
