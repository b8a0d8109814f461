export { addTime, Clock, clock, getTime, setTime } from './base/clock.js';
export { LeveretError } from './base/error.js';
export { limits } from './base/limits.js';

export { Anim, AnimConst, AnimFunc, type Anims, toAnim, type Value } from './anim/anim.js';
export {
  Animable,
  type AnimableClass,
  type AnimableProps,
  type AnimSlot,
  animSlot,
  type Swizzle,
  swizzle,
} from './property/animable.js';
export { ago } from './anim/ago.js';
export { add, div, mul, sub } from './anim/arithmetic.js';
export { atBirth } from './anim/at-birth.js';
export { chain } from './anim/chain.js';
export { cubicBezier, spring, type SpringOptions, type StepPosition, steps } from './anim/custom-curves.js';
export { type CurveName, type Easing, type Method, transitions } from './anim/easing.js';
export { elapsed } from './anim/elapsed.js';
export { type Field, field, type FieldOptions } from './anim/formula/field.js';
export { calc } from './anim/formula/formula.js';
export { heading } from './anim/heading.js';
export { type Keyframes, keyframes, type KeyframesOptions, type ThroughOptions } from './anim/data/keyframes.js';
export { type Path, path } from './anim/data/path.js';
export { lookup, ramp, type RampOptions } from './anim/data/ramp.js';
export type { Fits, Slot } from './anim/slot-types.js';
export { each, index, random } from './anim/per-sprite.js';
export { AnimProxy } from './property/proxy.js';
export type { Extend, LoopOptions, TimingOptions } from './anim/timing.js';
export {
  bezier3,
  cosine,
  ease,
  easeIn,
  type EaseOptions,
  easeOut,
  exponential,
  hold,
  lerp,
  type LerpOptions,
  sine,
} from './anim/tween.js';
export { type Bounds, wrap, type WrapOptions } from './anim/wrap.js';

export { Animation, type AnimationOptions } from './tasks/animation.js';
export { Group, type Member } from './tasks/group.js';
export { Task, type TaskEvent } from './tasks/task.js';

export type { AtlasPage } from './texture/atlas/atlas-file.js';
export { Atlas, type AtlasAnimation, type PlayDirection, type PlayOptions } from './texture/atlas/atlas.js';
export { gridAtlas, type GridOptions } from './texture/atlas/grid-atlas.js';
export { type AtlasOptions, loadAtlas } from './texture/atlas/load-atlas.js';
export { loadTexture, type TextureSource } from './texture/load-texture.js';
export { marks } from './texture/generated/marks.js';
export { packAtlas } from './texture/atlas/pack-atlas.js';
export { type AtlasData, parseAtlas } from './texture/atlas/parse-atlas.js';
export type { LiveSource } from './texture/capture.js';
export type { PixelData } from './texture/pixels.js';
export type { TextStyle } from './texture/generated/text-style.js';
export { textTexture } from './texture/generated/text-texture.js';
export { type Frame, Texture, type TextureOptions } from './texture/texture.js';

export type { Blend } from './scene/store/blend.js';
export type { Camera } from './scene/camera.js';
export { Container, type ContainerProps } from './scene/container.js';
export type { AnimatedName, SpriteProps, SpriteValues } from './scene/drawable.js';
export type { Parent } from './scene/parent.js';
export { Emitter, type EmitterProps } from './scene/emitter.js';
export { line } from './scene/line.js';
export { Scene, type SceneOptions } from './scene/scene.js';
export { Batch, Sprite } from './scene/sprite.js';

export { collide, type CollideOptions } from './scene/query/collide.js';
export type { Region } from './scene/query/region.js';
export type { QueryTarget } from './scene/query/target.js';
export { within } from './scene/query/within.js';

export { panZoom, type PanZoomOptions } from './render/pan-zoom.js';
export type { PickOptions } from './render/shared/probe.js';
export type { Background, RendererOptions } from './render/options.js';
export type { Stats } from './render/shared/stats.js';
export type { Fallback } from './render/shared/fallback.js';
export { webgl } from './render/webgl/webgl-backend.js';
export { createRenderer } from './render/create-renderer.js';
export type { Renderer, Shown } from './render/renderer.js';
export { type CameraProps, type Layer, layer, type LayerOptions } from './render/layer/layer.js';
export { type MapOverlay, mapOverlay, type MapOverlayOptions } from './render/map/map-overlay.js';
export { mercator } from './render/map/mercator.js';
export type { Effect } from './render/layer/effect.js';
export { type Bloom, bloom, type BloomOptions } from './render/layer/bloom.js';
export { type Density, density, type DensityOptions } from './render/layer/density.js';
export { shader, type ShaderEffect, type ShaderOptions, type ShaderValue } from './render/layer/shader.js';
export { type Trails, trails, type TrailsOptions } from './render/layer/trails.js';

export { gpuColumn, type GpuColumnOptions } from './simulation/gpu-column.js';
export { type Rule, rule } from './simulation/rule.js';
export { simulate, type Simulation, type SimulationOptions } from './simulation/simulation.js';
export type { DataColumn, EachOptions } from './anim/data-columns.js';
export type { Rows } from './scene/store/rows.js';
export {
  type Dataset,
  dataset,
  type DatasetOptions,
  type GlideOptions,
  type PutOptions,
  type TrackOptions,
} from './dataset/dataset.js';
export type { Key } from './dataset/change.js';
