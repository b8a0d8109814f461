import { fail, show } from '../../base/error.js';
import { STATE } from '../../property/properties.js';
import { Emitter } from '../emitter.js';
import { Batch, Sprite } from '../sprite.js';
import type { BatchState } from '../state/batch-state.js';
import type { EmitterState } from '../state/emitter-state.js';
import type { SpriteState } from '../state/sprite-state.js';
import { SceneData } from '../store/scene-data.js';

/** What a query looks through. Its indices are those of the batch or the list, or an emitter's places. */
export type QueryTarget = Batch | Emitter | Sprite | readonly Sprite[];

/** @internal */
export type Subject = BatchState | EmitterState | SpriteState[];

/** @internal */
export function subjectOf(target: unknown, what: string): Subject {
  if (target instanceof Batch || target instanceof Emitter) return target[STATE];
  return Array.from(Array.isArray(target) ? target : [target], (sprite: unknown, at) => {
    if (sprite instanceof Sprite) return sprite[STATE];
    fail(
      `${what} must be a batch, an emitter, a sprite or a list of sprites, but ${sprite === target ? 'it' : `item ${at}`} is ${show(sprite)}.`,
    );
  });
}

/** @internal */
export const scenesOfSubject = (subject: Subject): SceneData[] =>
  Array.isArray(subject) ? [...new Set(subject.map(({ data }) => data))] : [subject.data];
