// Passes over pictures on the fallback.
import prelude from '../../../shaders/render/layer/pass.frag?raw';
import { fail, LeveretError } from '../../base/error.js';
import type { Blend } from '../../scene/store/blend.js';
import type { Viewport } from '../shared/view-floats.js';
import type { Pane } from '../shared/viewer.js';
import type { GlFrame, GlTarget, Painter } from '../webgl/painter.js';
import { COVER_VERTEX, link } from '../webgl/programs.js';
import {
  commonCode,
  type Format,
  HEADER_VECTORS,
  numbersOfPass,
  type Pass,
  type PassDevice,
  type PassProgram,
  type PictureTexture,
  type Size,
  type TargetTraits,
} from './passes.js';
import { shaderError } from './shader-error.js';

interface GlPicture extends PictureTexture {
  readonly texture: WebGLTexture;
}

interface Linked {
  readonly program: WebGLProgram;
  readonly numbers: WebGLUniformLocation | null;
}

const SELECTS = ['float', 'vec4']
  .map((type) => `${type} select(${type} no, ${type} yes, bool test) { return test ? yes : no; }`)
  .join('');

/** For our own passes, which keep to the little of WGSL that this knows. */
function toGlsl(wgsl: string): string {
  const declared = (text: string): string => text.replace(/(\w+)\s*:\s*(\w+)/g, '$2 $1');
  return wgsl
    .replace(/\/\/.*/g, '')
    .replace(
      /\bfn (\w+)\((.*?)\)\s*->\s*(\w+)/g,
      (_, name: string, parameters: string, type: string) => `${type} ${name}(${declared(parameters)})`,
    )
    .replace(/\b(?:let|var) (\w+\s*:\s*\w+)/g, (_, declaration: string) => declared(declaration))
    .replace(
      /struct (\w+)\s*\{(.*?)\}/g,
      (_, name: string, fields: string) => `struct ${name} { ${declared(fields).replaceAll(',', ';')} };`,
    )
    .replace(/\bvar<private> (\w+\s*:\s*\w+)/g, (_, declaration: string) => declared(declaration))
    .replace(/\bvec(\d)f\b/g, 'vec$1')
    .replace(/\bf32\b/g, 'float')
    .replace(/\bi32\b/g, 'int');
}

export class GlPasses implements PassDevice<GlFrame> {
  readonly hasFloats: boolean;
  readonly #addsTo32Bits: boolean;
  /** For drawing on a picture, and on the target. Null for a user's shader that can't be used. */
  readonly #linked = [0, 1].map(() => new WeakMap<PassProgram, Linked | null>());
  /** A user may make a new shader for each key that they press. */
  readonly #collected = new FinalizationRegistry<WebGLProgram>((program) => this.#delete(program));
  readonly #programs = new Set<WebGLProgram>();
  #frame!: GlFrame;

  constructor(readonly painter: Painter) {
    const has = (name: string): boolean => painter.gl.getExtension(name) !== null;
    this.hasFloats = has('EXT_color_buffer_float') || has('EXT_color_buffer_half_float');
    this.#addsTo32Bits = has('EXT_color_buffer_float') && has('EXT_float_blend');
  }

  create(size: Size, format: Format): GlPicture {
    const { gl, memory } = this.painter;
    const bytes = format === 'bytes' || !this.hasFloats ? 4 : format === 'sums' && this.#addsTo32Bits ? 16 : 8;
    const texture = memory.texture(gl.TEXTURE_2D, bytes * size[0] * size[1]);
    gl.texStorage2D(gl.TEXTURE_2D, 1, bytes === 4 ? gl.RGBA8 : bytes === 8 ? gl.RGBA16F : gl.RGBA32F, ...size);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
      gl.texParameteri(gl.TEXTURE_2D, axis, gl.MIRRORED_REPEAT);
    if (bytes < 16)
      for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
        gl.texParameteri(gl.TEXTURE_2D, filter, gl.LINEAR);
    return { size, format, texture };
  }

  free({ texture }: GlPicture): void {
    this.painter.memory.free(texture);
  }

  begin(_owner: object, frame: GlFrame): TargetTraits & { records: boolean } {
    this.#frame = frame;
    return { isFloat: false, isSrgb: false, records: true };
  }

  forget(): void {}

  drawSprites(pane: Pane, picture?: { texture: GlPicture; background: readonly number[] }): void {
    const target = picture ? targetOn(picture.texture, picture.background[3] === 1) : this.#frame.target;
    if (picture) this.painter.clear(target, picture.background);
    this.painter.drawSprites(pane, target);
  }

  draw(pass: Pass, output: GlPicture): boolean {
    const { painter } = this;
    const linked = this.#link(pass.program);
    if (!linked) return false;
    painter.aim(targetOn(output, false));
    painter.gl.disable(painter.gl.BLEND);
    this.#run(linked, pass, [0, output.size[1]]);
    return true;
  }

  drawOnTarget(pass: Pass, blend: Blend, viewport: Viewport): void {
    const { painter } = this;
    const { target } = this.#frame;
    const [left, bottom] = painter.aim(target, viewport);
    painter.blending(blend, target, () =>
      this.#run(this.#link(pass.program, true)!, pass, [left, bottom + viewport.pixels[1]]),
    );
  }

  destroy(): void {
    for (const program of this.#programs) this.#delete(program);
  }

  #delete(program: WebGLProgram): void {
    const { gl } = this.painter;
    if (this.#programs.delete(program) && !gl.isContextLost()) gl.deleteProgram(program);
  }

  /** `corner` is the top left of what is drawn on, as WebGL counts. */
  #run({ program, numbers }: Linked, pass: Pass, corner: readonly number[]): void {
    const { painter } = this;
    const { gl } = painter;
    const [first, second = first] = pass.inputs.map(({ texture }) => (texture as GlPicture).texture);
    gl.useProgram(program);
    [first, second].forEach((texture, unit) => painter.bind(unit, gl.TEXTURE_2D, texture));
    gl.uniform4fv(numbers, numbersOfPass(pass, corner));
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    painter.drawCalls++;
  }

  #link(program: PassProgram, onTarget = false): Linked | null {
    const cache = this.#linked[Number(onTarget)];
    if (!cache.has(program)) cache.set(program, this.#linkAnew(program, onTarget));
    return cache.get(program)!;
  }

  #linkAnew(source: PassProgram, onTarget: boolean): Linked | null {
    const { gl, onError } = this.painter;
    const { user, code, vectors } = source;
    // The handler may do anything, so it waits until the frame is out.
    const refuse = (error: Error): null => (queueMicrotask(() => onError(error)), null);
    if (user && user.glsl === undefined)
      return refuse(
        new LeveretError(
          'A shader has no glsl, and this renderer has fallen back to WebGL, so the effect is skipped. Give shader() a glsl too.',
        ),
      );
    const before = `const int PASS_VECTORS = ${HEADER_VECTORS + vectors};${SELECTS}${prelude}${toGlsl(commonCode(onTarget) + (user?.declarations ?? ''))}`;
    // The second number of `#line` tells the user's source from ours in the log.
    const fragment = `${before}\n#line 1 1\n${user?.glsl ?? ''}\n#line 1 2\n${toGlsl(code)}`;
    const program = link(gl, [COVER_VERTEX, fragment], ['pass_first', 'pass_second']);
    if (typeof program === 'string') {
      if (!user) fail(`WebGL refused a shader (${program}). Update the driver.`);
      const [, file, line, message = program] = /(\d+):(\d+): (.*)/.exec(program) ?? [];
      return refuse(shaderError('glsl', user.glsl!, file === '1' ? Number(line) : 0, message));
    }
    this.#programs.add(program);
    this.#collected.register(source, program);
    return { program, numbers: gl.getUniformLocation(program, 'pass_numbers') };
  }
}

const targetOn = ({ texture, size }: GlPicture, opaque: boolean): GlTarget => ({ texture, pixels: size, opaque });
