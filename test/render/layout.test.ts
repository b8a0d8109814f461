// The layouts that TypeScript writes, against what a WGSL parser makes of the shaders.
import { expect, test } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { MATERIAL_FIELDS } from '../../src/scene/store/materials.js';
import { FRAME_FIELDS } from '../../src/render/shared/frame-list.js';

import { CULL, END_POSITION_WORD, MARKS_BYTES, RUN_BYTES } from '../../src/render/webgpu/draw/culler.js';
import { CANDIDATE_WORDS, PICK, PICK_HEADER } from '../../src/render/webgpu/draw/pick.js';
import { ORDER_HEADER, SEGMENT_WORDS } from '../../src/render/webgpu/draw/segments.js';
import { Query, WITHIN } from '../../src/render/webgpu/draw/within.js';
import { VIEW_FIELDS, VIEW_FLOATS } from '../../src/render/shared/view-floats.js';

const declarations = (CULL.code + PICK.code + WITHIN.code).match(/struct \w+ ?\{[^}]*\}/g)!.join('\n');
const { structs } = new WgslReflect(declarations);

function layoutOf(name: string) {
  const { members, size } = structs.find((struct) => struct.name === name)!;
  return { words: size / 4, offsets: Object.fromEntries(members.map((member) => [member.name, member.offset / 4])) };
}

test.each([
  ['Material', 16, MATERIAL_FIELDS],
  ['Frame', 16, FRAME_FIELDS],
  ['View', VIEW_FLOATS, VIEW_FIELDS],
])('%s is %i floats without gaps', (name, floats, fields) => {
  let words = 0;
  const offsets = Object.fromEntries(Object.entries(fields).map(([field, size]) => [field, (words += size) - size]));
  expect(layoutOf(name)).toEqual({ words: floats, offsets });
});

test('segments, runs and picks lie where the CPU expects them', () => {
  expect(layoutOf('Segment')).toEqual({
    words: SEGMENT_WORDS,
    offsets: { position: 0, first: 1, listed: 2, pickable: 3, run: 4, tag: 5, splatted: 6 },
  });
  expect(layoutOf('Order').offsets.segments).toBe(ORDER_HEADER);
  expect(layoutOf('Run')).toMatchObject({
    words: RUN_BYTES / 4,
    offsets: { end_position: END_POSITION_WORD },
  });
  expect(layoutOf('Marks').words).toBe(MARKS_BYTES / 4);
  expect(layoutOf('Pick').offsets.candidates).toBe(PICK_HEADER);
  expect(layoutOf('Candidate')).toEqual({
    words: CANDIDATE_WORDS,
    offsets: { distance: 0, depth: 1, position: 2, slot: 3 },
  });
  expect(layoutOf('Query').offsets).toMatchObject(Query);
});
