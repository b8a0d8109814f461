// The programs of one context, each linked when it is first needed.
import fragment from '../../../shaders/render/webgl/draw.frag?raw';
import vertex from '../../../shaders/render/webgl/draw.vert?raw';
import marks from '../../../shaders/render/webgl/marks.glsl?raw';
import { fail } from '../../base/error.js';
import { Feature } from '../../scene/store/features.js';
import { MATERIAL_FLAGS } from '../../scene/store/materials.js';
import { QUADS } from '../shared/quads.js';
import { Uses } from '../shared/view-floats.js';
import { DATA_WIDTH } from './gl-memory.js';

/** By texture unit. */
const SAMPLERS = ['records', 'materials', 'frames', 'linear_sheet', 'nearest_sheet'];

/** One triangle over all of the target. */
export const COVER_VERTEX =
  'void main() { gl_Position = vec4(float(gl_VertexID & 1) * 4.0 - 1.0, float(gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0); }';
const COVER = [COVER_VERTEX, 'out vec4 colour; void main() { colour = vec4(1.0); }'];
const PRECISIONS = ['float', 'int', 'sampler2D', 'usampler2D', 'sampler2DArray']
  .map((type) => `precision highp ${type};`)
  .join('');

/** What is true of a whole draw, besides its sprites' features. */
export interface Variant {
  readonly specks: boolean;
  /** All its sprites have one material, with one frame. */
  readonly alike: boolean;
  readonly uses: number;
  readonly long_records: boolean;
  readonly fine_alpha: boolean;
}

/** Links a vertex and a fragment shader, and leaves the program in use. If WebGL refuses them, it gives the log. */
export function link(
  gl: WebGL2RenderingContext,
  sources: readonly string[],
  samplers: readonly string[],
): WebGLProgram | string {
  const program = gl.createProgram();
  const shaders = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].flatMap((type) => gl.createShader(type) ?? []);
  shaders.forEach((shader, nth) => {
    gl.shaderSource(shader, `#version 300 es\n${PRECISIONS}${sources[nth]}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  });
  gl.linkProgram(program);
  const failed = !gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost();
  const log = failed
    ? shaders.map((shader) => gl.getShaderInfoLog(shader)).join('') || gl.getProgramInfoLog(program)
    : null;
  for (const shader of shaders) gl.deleteShader(shader);
  if (failed) {
    gl.deleteProgram(program);
    return log ?? '';
  }
  gl.useProgram(program);
  samplers.forEach((name, unit) => gl.uniform1i(gl.getUniformLocation(program, name), unit));
  return program;
}

export interface Program {
  readonly program: WebGLProgram;
  readonly view: WebGLUniformLocation | null;
  readonly run: WebGLUniformLocation | null;
  readonly common: WebGLUniformLocation | null;
}

export class Programs {
  readonly #byHeader = new Map<string, Program>();

  constructor(readonly gl: WebGL2RenderingContext) {}

  /** All of the target in white, for the blend state to work with. */
  get cover(): Program {
    return this.#link('', COVER);
  }

  /** Each feature is a constant, for the compiler to drop what the run does not need. */
  draw(features: number, { uses, ...variant }: Variant): Program {
    const has = (feature: number): boolean => (features & feature) !== 0;
    const constants = {
      plain: has(Feature.untextured),
      linear: has(Feature.linear),
      nearest: has(Feature.nearest),
      marks: has(Feature.marks),
      framed: has(Feature.frames | Feature.scroll | Feature.mipmaps),
      scrolls: has(Feature.scroll),
      mipmapped: has(Feature.mipmaps),
      folds_add: has(Feature.add),
      aligns: has(Feature.nearest | Feature.text),
      flashes: has(Feature.flash),
      uses_pixels: (uses & (Uses.pixels | Uses.perspective)) !== 0,
      snaps: (uses & Uses.snap) !== 0,
      ...variant,
    };
    const header = Object.entries(constants)
      .map(([name, value]) => `const bool ${name} = ${value};`)
      .join('');
    return this.#link(header, [vertex, marks + fragment]);
  }

  destroy(): void {
    for (const { program } of this.#byHeader.values()) this.gl.deleteProgram(program);
  }

  #link(header: string, sources: readonly string[]): Program {
    const { gl } = this;
    const known = this.#byHeader.get(header);
    if (known) return known;
    const { linear: LINEAR, nearest: NEAREST, marks: MARK } = Feature;
    const numbers = Object.entries({ QUADS, WIDTH: DATA_WIDTH, LINEAR, NEAREST, MARK, ...MATERIAL_FLAGS })
      .map(([name, value]) => `const int ${name} = ${value};`)
      .join('');
    const program = link(
      gl,
      sources.map((source) => `${numbers}${header}\n${source}`),
      SAMPLERS,
    );
    if (typeof program === 'string') fail(`WebGL refused a shader (${program}). Update the driver.`);
    const linked = {
      program,
      view: gl.getUniformLocation(program, 'view'),
      run: gl.getUniformLocation(program, 'run'),
      common: gl.getUniformLocation(program, 'common_to_all'),
    };
    this.#byHeader.set(header, linked);
    return linked;
  }
}
