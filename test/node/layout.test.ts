// The layouts that TypeScript writes, against what a WGSL parser makes of the shaders.
import { expect, test } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import cull from '../../shaders/cull.wgsl?raw';
import order from '../../shaders/order.wgsl?raw';
import pick from '../../shaders/pick.wgsl?raw';
import { MATERIAL_FIELDS } from '../../src/data/materials.js';
import { FRAME_FIELDS } from '../../src/render/frame-table.js';
import { RECORD_WORDS, Word } from '../../src/data/record.js';
import { END_POSITION_WORD, RUN_BYTES, RUN_STRETCH_OFFSET } from '../../src/render/page-view.js';
import { PICK_BYTES } from '../../src/render/readback.js';
import { ORDER_HEADER, SEGMENT_WORDS } from '../../src/render/runs.js';
import { PRELUDE, VIEW_FIELDS } from '../../src/render/shader-prelude.js';

const declarations = (PRELUDE + order + cull + pick).match(/struct \w+ ?\{[^}]*\}/g)!.join('\n');
const { structs } = new WgslReflect(declarations);

function layoutOf(name: string) {
  const { members, size } = structs.find((struct) => struct.name === name)!;
  return { words: size / 4, offsets: Object.fromEntries(members.map((member) => [member.name, member.offset / 4])) };
}

test.each([
  ['Material', MATERIAL_FIELDS],
  ['Frame', FRAME_FIELDS],
  ['View', VIEW_FIELDS],
])('%s is sixteen floats without gaps', (name, fields) => {
  let words = 0;
  const offsets = Object.fromEntries(Object.entries(fields).map(([field, size]) => [field, (words += size) - size]));
  expect(layoutOf(name)).toEqual({ words: 16, offsets });
});

test('records, segments, runs and picks lie where the CPU expects them', () => {
  expect(layoutOf('Record')).toEqual({ words: RECORD_WORDS, offsets: Word });
  expect(layoutOf('Segment')).toEqual({
    words: SEGMENT_WORDS,
    offsets: { position: 0, first: 1, listed: 2, pickable: 3, run: 4 },
  });
  expect(layoutOf('Order').offsets.segments).toBe(ORDER_HEADER);
  expect(layoutOf('Run')).toMatchObject({
    words: RUN_BYTES / 4,
    offsets: { first: RUN_STRETCH_OFFSET / 4, end_position: END_POSITION_WORD },
  });
  expect(layoutOf('Pick')).toEqual({ words: PICK_BYTES / 4, offsets: { point: 0, position: 2, slot: 3, segment: 4 } });
});
