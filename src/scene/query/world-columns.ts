// Where the sprites of a batch, an emitter or a list are in the world, in 32 bits as the GPU has it, or far from the origin in 64.
import { composeColumns, type TransformColumns } from '../../compiler/math/transform.js';
import type { Column } from '../../compiler/tape/binding.js';
import { BatchState } from '../state/batch-state.js';
import type { SpriteState } from '../state/sprite-state.js';
import { isShown, transformOf } from '../state/to-world.js';
import { parentOf } from '../store/hierarchy.js';
import { Property } from '../store/record.js';
import { doubles, floats } from './scratch.js';
import type { Subject } from './target.js';

type Name = keyof TransformColumns | 'frame';

export type WorldColumns = TransformColumns & { readonly frame?: Column };

export const POSITION: readonly Name[] = ['x', 'y', 'material'];
export const EXTENT: readonly Name[] = [...POSITION, 'rot', 'scaleX', 'scaleY', 'frame'];
const TRANSFORM: readonly Name[] = [...POSITION, 'rot', 'scaleX', 'scaleY'];

function putOne(columns: WorldColumns, at: number, state: SpriteState): void {
  columns.material[at] = 0;
  if (!isShown(state)) return;
  const { x, y, rot, scaleX, scaleY, onScreen } = transformOf(state);
  columns.material[at] = onScreen ? -1 : 1;
  columns.x[at] = x;
  columns.y[at] = y;
  if (columns.rot) columns.rot[at] = rot;
  if (columns.scaleX) columns.scaleX[at] = scaleX;
  if (columns.scaleY) columns.scaleY[at] = scaleY;
  if (columns.frame) columns.frame[at] = state.read(Property.frame);
}

/** An emitter's are by slot. Children of the screen are in its pixels. Call it within a pass. */
export function worldColumns(subject: Subject, names: readonly Name[], isFar: boolean): WorldColumns {
  const isList = Array.isArray(subject);
  const ring = isList || subject.removed ? undefined : subject.body.ring;
  ring?.update();
  if (!isList) subject.data.expireRows();
  const count = isList ? subject.length : subject.removed ? 0 : (ring?.filled ?? subject.body.reach);
  const byProperty: Column[] = [];
  // Only a parent can make a sprite's size depend on its rotation.
  const needed = names === EXTENT && (isList || !parentOf(subject)) ? names.filter((name) => name !== 'rot') : names;
  const entries = needed.map((name) => [name, (byProperty[Property[name]] = (isFar ? doubles : floats)(count))]);
  const columns = Object.fromEntries(entries) as WorldColumns;
  if (isList) subject.forEach((state, at) => putOne(columns, at, state));
  if (isList || count === 0) return columns;

  subject.body.evaluate(byProperty, count);
  const parent = parentOf(subject) as SpriteState | undefined;
  if (parent) {
    const paired = parent instanceof BatchState;
    const above = worldColumns(paired ? parent : [parent], TRANSFORM, isFar) as Required<TransformColumns>;
    composeColumns(columns, 0, count, above, 0, paired ? 1 : 0, subject.data.materials.isLine);
  }
  for (const [index, { owner, overridden }] of subject.node?.members ?? [])
    if (overridden) putOne(columns, index, owner as SpriteState);
  return columns;
}
