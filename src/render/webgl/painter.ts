// Everything that the fallback holds in one context. A lost context just gets a new one of these.
import type { Scene } from '../../scene/scene.js';
import type { Blend } from '../../scene/store/blend.js';
import { Feature } from '../../scene/store/features.js';
import type { Texture } from '../../texture/texture.js';
import { Images } from '../shared/images.js';
import { MANY_SPECKS, quadIndices, QUADS } from '../shared/quads.js';
import { SceneCache } from '../shared/scene-cache.js';
import { FLAT_VIEW_FLOATS, packView, usesOf, type Viewport } from '../shared/view-floats.js';
import type { Compositor, Pane } from '../shared/viewer.js';
import { GlMemory } from './gl-memory.js';
import { Programs, type Variant } from './programs.js';
import { SceneView } from './scene-view.js';
import { PAGE_SPRITES, Shot } from './shot.js';
import { type GlTextureArray, textureArraysOf } from './texture-array.js';
import type { Run } from './visible-list.js';

/** For premultiplied colours, as in render/webgpu/draw/pipelines.ts. */
const BLENDS = {
  normal: ['ONE', 'ONE_MINUS_SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA'],
  add: ['ONE', 'ONE', 'ONE'],
  multiply: ['DST_COLOR', 'ONE_MINUS_SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA'],
  screen: ['ONE', 'ONE_MINUS_SRC_COLOR', 'ONE_MINUS_SRC_ALPHA'],
} as const satisfies Record<Blend, unknown>;

const SHEET_UNIT = 3;

interface ProvokingVertex {
  readonly FIRST_VERTEX_CONVENTION_WEBGL: number;
  provokingVertexWEBGL(convention: number): void;
}

/** The canvas, or a texture that stands in for it. Its rows run upwards. */
export interface GlTarget {
  readonly texture: WebGLTexture | null;
  readonly pixels: Viewport['pixels'];
  /** True if its alpha is 1 throughout. */
  readonly opaque: boolean;
}

/** One frame on its way to a target. */
export interface GlFrame {
  readonly target: GlTarget;
  /** True for a snapshot at another resolution than the canvas's. */
  readonly isAside: boolean;
}

export class Painter {
  readonly memory: GlMemory;
  readonly images: Images;
  readonly views = new SceneCache<SceneView>();
  drawCalls = 0;
  readonly #programs: Programs;
  readonly #quads: WebGLBuffer;
  /** Linear and nearest, without mipmaps and then with. */
  readonly #samplers: WebGLSampler[];
  readonly #framebuffer: WebGLFramebuffer;
  #compositor: Compositor<GlFrame> | undefined;
  /** How many panes the frame has. */
  #paneCount = 1;

  constructor(
    readonly gl: WebGL2RenderingContext,
    refused: WeakSet<Texture>,
    readonly onError: (error: Error) => void,
  ) {
    // A quad's flat varyings are the same at every corner. Taking the last one's, as WebGL does, is emulated on Direct3D and Metal.
    const provoking = gl.getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null;
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
    this.memory = new GlMemory(gl);
    this.images = new Images(textureArraysOf(this.memory), refused, onError);
    this.#programs = new Programs(gl);
    this.#framebuffer = gl.createFramebuffer();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, (this.#quads = gl.createBuffer()));
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, quadIndices(), gl.STATIC_DRAW);
    this.#samplers = [gl.LINEAR, gl.NEAREST, gl.LINEAR_MIPMAP_LINEAR, gl.NEAREST_MIPMAP_LINEAR].map((filter, nth) => {
      const sampler = gl.createSampler();
      gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, filter);
      gl.samplerParameteri(sampler, gl.TEXTURE_MAG_FILTER, nth % 2 ? gl.NEAREST : gl.LINEAR);
      for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.samplerParameteri(sampler, axis, gl.CLAMP_TO_EDGE);
      return sampler;
    });
  }

  viewOf(scene: Scene): SceneView {
    return this.views.use(scene, () => new SceneView(this.memory, this.images, scene.data));
  }

  release(scene: Scene): void {
    this.views.release(scene);
    this.#compositor?.release(scene);
  }

  /** Their scenes' records are up to date. */
  paint(panes: readonly Pane[], frame: GlFrame, background: readonly number[]): void {
    const { gl } = this;
    this.images.nextFrame();
    this.#compositor?.nextFrame();
    this.#paneCount = panes.length;
    gl.disable(gl.DITHER);
    this.clear(frame.target, background);
    for (const pane of panes) {
      const { viewer } = pane;
      if (viewer.openCompositor) (this.#compositor ??= viewer.openCompositor('webgl', this)).paint(pane, frame);
      else this.drawSprites(pane, frame.target);
    }
  }

  /** Has what follows drawn on this part of a target. Returns its lower left corner, as WebGL counts. */
  aim(
    { texture, pixels: whole }: GlTarget,
    { corner = [0, 0], pixels = whole }: Partial<Viewport> = {},
  ): [number, number] {
    const { gl } = this;
    const bottom = whole[1] - corner[1] - pixels[1];
    gl.bindFramebuffer(gl.FRAMEBUFFER, texture && this.#framebuffer);
    if (texture) gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.viewport(corner[0], bottom, ...pixels);
    return [corner[0], bottom];
  }

  clear(target: GlTarget, [red, green, blue, alpha]: readonly number[]): void {
    this.aim(target);
    this.gl.clearColor(red, green, blue, alpha);
    this.gl.clear(this.gl.COLOR_BUFFER_BIT);
  }

  drawSprites(pane: Pane, target: GlTarget): void {
    const { gl } = this;
    const view = this.views.peek(pane.viewer.scene)!;
    const shot = view.shotFor(pane.viewer, this.#paneCount);
    const fineAlpha = pane.sumsLight === true;
    view.arrange();
    shot.arrange(pane, target.opaque, fineAlpha);
    const corner = this.aim(target, pane.viewport);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#quads);
    view.dataTextures.forEach(({ texture }, nth) => this.bind(1 + nth, gl.TEXTURE_2D, texture));
    const floats = packView(shot.view, { ...pane.viewport, corner });
    const variant = { uses: usesOf(view.data.materials, pane.view), long_records: shot.isLong, fine_alpha: fineAlpha };
    for (const run of shot.runs) this.blending(run.blend, target, () => this.#draw(shot, run, floats, variant));
  }

  /** Calls `draw` with the blend state set. */
  blending(blend: Blend, { opaque }: GlTarget, draw: () => void): void {
    const { gl } = this;
    const [source, destination, alpha] = BLENDS[blend];
    // No one blend state multiplies over a see-through target. render/webgpu/draw/pipelines.ts says why this does.
    const overWhite = blend === 'multiply' && !opaque;
    gl.enable(gl.BLEND);
    if (overWhite) this.#cover(gl.FUNC_ADD);
    gl.blendEquation(gl.FUNC_ADD);
    gl.blendFuncSeparate(gl[source], gl[destination], gl.ONE, gl[alpha]);
    draw();
    if (overWhite) this.#cover(gl.FUNC_REVERSE_SUBTRACT);
  }

  /** Has `paint` draw on a texture of this size, and gives its bytes. The bottom row comes first. */
  offScreen(pixels: Viewport['pixels'], paint: (texture: WebGLTexture) => void): Uint8Array {
    const { gl, memory } = this;
    const bytes = new Uint8Array(4 * pixels[0] * pixels[1]);
    const texture = memory.texture(gl.TEXTURE_2D, 0);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, ...pixels);
    try {
      paint(texture);
      this.aim({ texture, pixels, opaque: false });
      gl.readPixels(0, 0, ...pixels, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    } finally {
      memory.free(texture);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    }
    return bytes;
  }

  destroy(): void {
    const { gl } = this;
    this.views.forget();
    this.memory.destroy();
    this.#compositor?.destroy();
    if (gl.isContextLost()) return;
    this.#programs.destroy();
    gl.deleteBuffer(this.#quads);
    gl.deleteFramebuffer(this.#framebuffer);
    for (const sampler of this.#samplers) gl.deleteSampler(sampler);
  }

  bind(unit: number, target: number, texture: WebGLTexture | undefined): void {
    this.gl.activeTexture(this.gl.TEXTURE0 + unit);
    this.gl.bindTexture(target, texture ?? null);
  }

  #draw(shot: Shot, run: Run, view: number[], variant: Omit<Variant, 'specks' | 'alike'>): void {
    const { gl } = this;
    const { visible, pages } = shot;
    const { first, end, blend, sheet, features } = run;
    const common = shot.commonTo(run);
    const specks = visible.specks && end - first >= MANY_SPECKS;
    const program = this.#programs.draw(blend === 'normal' ? features : features & ~Feature.add, {
      ...variant,
      specks,
      alike: common !== undefined,
    });
    gl.useProgram(program.program);
    const array = sheet?.array as GlTextureArray | undefined;
    gl.uniform4fv(program.view, [...view.slice(0, FLAT_VIEW_FLOATS), ...(array?.size.slice(0, 2) ?? [1, 1])]);
    if (common) gl.uniform4fv(program.common, common);
    for (const nth of [0, 1]) {
      this.bind(SHEET_UNIT + nth, gl.TEXTURE_2D_ARRAY, array?.texture);
      gl.bindSampler(SHEET_UNIT + nth, this.#samplers[nth + (features & Feature.mipmaps ? 2 : 0)]);
    }
    for (let at = first, count = 0; at < end; at += count) {
      const inPage = at % PAGE_SPRITES;
      count = Math.min(end - at, PAGE_SPRITES - inPage);
      this.bind(0, gl.TEXTURE_2D, pages[Math.floor(at / PAGE_SPRITES)].texture);
      gl.uniform2i(program.run, inPage, inPage + count);
      gl.drawElementsInstanced(
        gl.TRIANGLES,
        (specks ? 3 : 6) * Math.min(count, QUADS),
        gl.UNSIGNED_SHORT,
        specks ? 12 * QUADS : 0,
        Math.ceil(count / QUADS),
      );
      this.drawCalls++;
    }
  }

  #cover(equation: number): void {
    const { gl } = this;
    gl.useProgram(this.#programs.cover.program);
    gl.blendEquationSeparate(equation, gl.FUNC_ADD);
    gl.blendFuncSeparate(gl.ONE_MINUS_DST_ALPHA, gl.ONE, gl.ZERO, gl.ONE);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    this.drawCalls++;
  }
}
