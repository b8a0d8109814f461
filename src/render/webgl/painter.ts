// Everything that the fallback holds in one context. A lost context just gets a new one of these.
import type { View } from '../../scene/camera.js';
import type { Scene } from '../../scene/scene.js';
import type { Blend } from '../../scene/store/blend.js';
import { Feature } from '../../scene/store/features.js';
import type { Texture } from '../../texture/texture.js';
import { Images } from '../shared/images.js';
import { MANY_SPECKS, quadIndices, QUADS } from '../shared/quads.js';
import { SceneCache } from '../shared/scene-cache.js';
import { packView, type Viewport } from '../shared/view-floats.js';
import { GlMemory } from './gl-memory.js';
import { Programs } from './programs.js';
import { PAGE_SPRITES, SceneView } from './scene-view.js';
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

  constructor(
    readonly gl: WebGL2RenderingContext,
    refused: WeakSet<Texture>,
    onError: (error: Error) => void,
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

  paint(view: SceneView, camera: View, viewport: Viewport, [red, green, blue, alpha]: readonly number[]): void {
    const { gl } = this;
    this.images.nextFrame();
    view.arrange(camera, viewport, alpha === 1);
    gl.viewport(0, 0, ...viewport.pixels);
    gl.clearColor(red, green, blue, alpha);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.enable(gl.BLEND);
    gl.disable(gl.DITHER);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#quads);
    view.dataTextures.forEach(({ texture }, nth) => this.#bind(1 + nth, gl.TEXTURE_2D, texture));
    const floats = packView(camera, viewport).slice(0, 14);
    for (const run of view.runs) {
      // No one blend state multiplies over a see-through target. render/webgpu/draw/pipelines.ts says why this does.
      const overWhite = run.blend === 'multiply' && alpha < 1;
      if (overWhite) this.#cover(gl.FUNC_ADD);
      this.#draw(view, run, floats);
      if (overWhite) this.#cover(gl.FUNC_REVERSE_SUBTRACT);
    }
  }

  /** Runs `work` with a texture of this size for a target, in place of the canvas. */
  offScreen(pixels: Viewport['pixels'], work: () => void): void {
    const { gl, memory } = this;
    const texture = memory.texture(gl.TEXTURE_2D, 0);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, ...pixels);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.#framebuffer);
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    try {
      work();
    } finally {
      memory.free(texture);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    }
  }

  /** Call it within `offScreen`. The bottom row comes first. */
  readPixels([width, height]: Viewport['pixels'], bytes: Uint8Array): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.#framebuffer);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  }

  destroy(): void {
    const { gl } = this;
    this.views.forget();
    this.memory.destroy();
    if (gl.isContextLost()) return;
    this.#programs.destroy();
    gl.deleteBuffer(this.#quads);
    gl.deleteFramebuffer(this.#framebuffer);
    for (const sampler of this.#samplers) gl.deleteSampler(sampler);
  }

  #bind(unit: number, target: number, texture: WebGLTexture | undefined): void {
    this.gl.activeTexture(this.gl.TEXTURE0 + unit);
    this.gl.bindTexture(target, texture ?? null);
  }

  #draw(sceneView: SceneView, run: Run, view: number[]): void {
    const { gl } = this;
    const { visible, pages, data } = sceneView;
    const { first, end, blend, sheet, features } = run;
    const common = sceneView.commonTo(run);
    const specks = visible.specks && end - first >= MANY_SPECKS;
    const program = this.#programs.draw(
      blend === 'normal' ? features : features & ~Feature.add,
      specks,
      common !== undefined,
      data.materials.uses > 0,
    );
    const [source, destination, alpha] = BLENDS[blend];
    gl.useProgram(program.program);
    const array = sheet?.array as GlTextureArray | undefined;
    gl.uniform4fv(program.view, [...view, ...(array?.size.slice(0, 2) ?? [1, 1])]);
    if (common) gl.uniform4fv(program.common, common);
    gl.blendEquation(gl.FUNC_ADD);
    gl.blendFuncSeparate(gl[source], gl[destination], gl.ONE, gl[alpha]);
    for (const nth of [0, 1]) {
      this.#bind(SHEET_UNIT + nth, gl.TEXTURE_2D_ARRAY, array?.texture);
      gl.bindSampler(SHEET_UNIT + nth, this.#samplers[nth + (features & Feature.mipmaps ? 2 : 0)]);
    }
    for (let at = first, count = 0; at < end; at += count) {
      const inPage = at % PAGE_SPRITES;
      count = Math.min(end - at, PAGE_SPRITES - inPage);
      this.#bind(0, gl.TEXTURE_2D, pages[Math.floor(at / PAGE_SPRITES)].texture);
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
