// Users' functions, guarded: one that fails is reported once, and its last good value stands in.
import { isFinite32 } from '../../base/check.js';
import { clock } from '../../base/clock.js';
import { LeveretError, messageOf, show } from '../../base/error.js';
import { type CurveFunction, Source } from '../tape/binding.js';
import { pass } from './pass.js';

class Guard {
  /** The property that the function was first assigned to. */
  property: string | undefined;
  lastGood = 0;
  fault: LeveretError | undefined;
  #reported = false;
  #succeeded = false;

  constructor(readonly kind: string) {}

  seed(value: number): void {
    if (!this.#succeeded) this.lastGood = value;
  }

  attempt(work: (argument: number) => unknown, argument: number): number {
    try {
      const result = work(argument);
      if (isFinite32(result)) {
        this.fault = undefined;
        this.#succeeded = true;
        return (this.lastGood = result);
      }
      this.fault ??= this.#error(`returned ${show(result)}`);
    } catch (cause) {
      this.fault ??= this.#error(`threw (${messageOf(cause)})`, { cause });
    }
    if (pass.onFault && !this.#reported) {
      this.#reported = true;
      pass.onFault(this.fault);
    }
    return this.lastGood;
  }

  #error(what: string, options?: ErrorOptions): LeveretError {
    const where = this.property ? ` on ${this.property}` : '';
    return new LeveretError(`The ${this.kind}${where} ${what}. Make it give a finite number.`, options);
  }
}

export class FunctionSource extends Source {
  readonly label = 'a function';
  readonly clock = clock;
  readonly guard: Guard;
  readonly #call: () => unknown;
  #pass = -1;

  /** `counted` is false for the library's own readers, which are no function anims to the user. */
  constructor(
    call: () => unknown,
    kind = 'function anim',
    readonly counted = true,
  ) {
    super();
    this.#call = () => call();
    this.guard = new Guard(kind);
  }

  override get polled(): boolean {
    return true;
  }

  assigned(): number {
    if (this.#pass !== pass.number) {
      // Set first, so that a function that reads its own property gets the previous value.
      this.#pass = pass.number;
      pass.calls++;
      if (this.counted) pass.userCalls++;
      this.guard.attempt(this.#call, 0);
    }
    return this.guard.lastGood;
  }
}

export class FunctionCurve implements CurveFunction {
  readonly guard = new Guard('easing function');

  constructor(readonly curve: (progress: number) => number) {}

  ease(progress: number): number {
    pass.calls++;
    return this.guard.attempt(this.curve, progress);
  }
}
