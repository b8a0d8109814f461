import { Anim, type Value } from '../anim/anim.js';
import { knownKeys } from '../base/check.js';
import { type Clock, clockOrDefault } from '../base/clock.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { assignField, fieldOf } from './fields.js';
import { PlainProperties } from './plain-properties.js';
import { STATE } from './properties.js';
import { schemaOf } from './schema.js';

const SCHEMA = /* @__PURE__ */ schemaOf('proxy', { value: 0 }, {});

/**
 * An anim whose value can be replaced. Any number of sprites may depend on one, for one small upload a frame.
 *
 * @example
 * const pointerX = new AnimProxy(0);
 * canvas.onpointermove = (event) => (pointerX.value = renderer.locate(event)[0]);
 * batch.x = pointerX.add(random(-50, 50));
 */
export class AnimProxy extends Anim {
  /** @internal */
  readonly [STATE]: PlainProperties;

  /** An anim given as the value runs on `clock`, or else on the default clock. */
  constructor(value: Value = 0, options: { clock?: Clock } = {}) {
    super();
    knownKeys(options, ['clock'], 'AnimProxy');
    this[STATE] = new PlainProperties(SCHEMA, clockOrDefault(options.clock));
    this.value = value;
  }

  /** Takes a number, an anim or a function, and reads as a number. */
  get value(): number {
    return this[STATE].read(0);
  }
  set value(value: Value) {
    assignField(this[STATE], 'value', fieldOf(SCHEMA, 'value'), value);
  }

  /** @internal */
  emit(lowering: Lowering): Reg {
    return lowering.tape.input(ops.source, this[STATE].sourceOf(0));
  }
}
