// What the cull, draw and pick shaders start with: the structs, derived from their layouts, and the shared functions.
import common from '../../../../shaders/render/webgpu/draw/common.wgsl?raw';
import sprite from '../../../../shaders/render/webgpu/draw/sprite.wgsl?raw';
import { MATERIAL_FIELDS, MATERIAL_FLAGS } from '../../../scene/store/materials.js';
import { declareStruct } from '../../../scene/store/struct.js';
import { FRAME_FIELDS } from '../../shared/frame-list.js';
import { MANY_SPECKS, QUADS, SPECK } from '../../shared/quads.js';
import { VIEW_FIELDS } from '../../shared/view-floats.js';
import { READ } from '../device/fixed-kernels.js';
import { declareConstants } from '../device/wgsl.js';

/** The positions that one thread of the cull's `mark` looks at. cull.wgsl counts on 8. */
export const MARKS_A_THREAD = 8;

export const PICKS_A_THREAD = 256;

/** The entries of the visible list that one thread of the sort takes: 128 bytes, a cache line. */
export const SHARE = 32;

export const COMMON = declareConstants({ QUADS, SPECK, MANY_SPECKS, MARKS_A_THREAD, PICKS_A_THREAD, SHARE }) + common;

export const MATERIAL = declareConstants(MATERIAL_FLAGS, '') + declareStruct('Material', MATERIAL_FIELDS);

export const VIEW = declareStruct('View', VIEW_FIELDS);
export const PRELUDE = [
  COMMON,

  MATERIAL,
  declareStruct('Frame', FRAME_FIELDS),
  VIEW,
  sprite,
].join('');

/** The bindings of sprite.wgsl: the view, records, materials and frames. */
export const SPRITE_BINDINGS = ['uniform', READ, READ, READ] as const;
export type SpriteBuffers = readonly [view: GPUBuffer, records: GPUBuffer, materials: GPUBuffer, frames: GPUBuffer];
