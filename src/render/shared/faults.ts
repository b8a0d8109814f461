import { pass } from '../../compiler/cpu/pass.js';

/** Failing function anims. The handler may do anything, so they wait until the frame is out. */
export class Faults {
  readonly #waiting: Error[] = [];
  readonly #note = (fault: Error): void => void this.#waiting.push(fault);

  watch(work: () => void): void {
    const outer = pass.onFault;
    pass.onFault = this.#note;
    try {
      work();
    } finally {
      pass.onFault = outer;
    }
  }

  report(onError: (error: Error) => void): void {
    while (this.#waiting.length > 0) onError(this.#waiting.shift()!);
  }
}
