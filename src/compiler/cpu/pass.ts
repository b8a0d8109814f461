// A pass is one frame or one read. Within it, each function anim runs once.
import type { LeveretError } from '../../base/error.js';
import { revision } from '../../base/revision.js';

export const pass = {
  number: 0,
  /** Functions of any kind called so far, ever. */
  calls: 0,
  /** Those among them that are users' function anims. */
  userCalls: 0,
  /** Where failing functions are reported, while someone listens. */
  onFault: undefined as ((error: LeveretError) => void) | undefined,
};

let depth = 0;
let callsAtEntry = 0;

export function enterPass(): void {
  if (depth++ > 0) return;
  pass.number++;
  // Values that came from a function are stale as soon as their pass is over.
  if (pass.calls !== callsAtEntry) revision.count++;
  callsAtEntry = pass.calls;
}

export function leavePass(): void {
  depth--;
}

export function inPass<T>(work: () => T): T {
  enterPass();
  try {
    return work();
  } finally {
    leavePass();
  }
}
