// Every texture of one context, with the count of their bytes and of the bytes sent to them.

/** Every WebGL 2 context takes textures this wide. */
export const DATA_WIDTH = 2048;

export class GlMemory {
  bytes = 0;
  uploadedBytes = 0;
  readonly #sizes = new Map<WebGLTexture, number>();

  constructor(readonly gl: WebGL2RenderingContext) {}

  /** It is left bound, for the caller to give it storage. */
  texture(target: number, bytes: number): WebGLTexture {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(target, texture);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, filter, gl.NEAREST);
    this.#sizes.set(texture, bytes);
    this.bytes += bytes;
    return texture;
  }

  free(texture: WebGLTexture | undefined): void {
    if (!texture || !this.#sizes.has(texture)) return;
    this.bytes -= this.#sizes.get(texture)!;
    this.#sizes.delete(texture);
    if (!this.gl.isContextLost()) this.gl.deleteTexture(texture);
  }

  destroy(): void {
    for (const texture of this.#sizes.keys()) this.free(texture);
  }
}

/** An array of vectors of four words, as a texture that a vertex shader reads where WebGPU would have a storage buffer. */
export class DataTexture {
  texture: WebGLTexture | undefined;
  #rows = 0;

  constructor(readonly memory: GlMemory) {}

  write(words: Uint32Array, length = words.length): void {
    const { memory } = this;
    const { gl } = memory;
    const [whole, rest] = [Math.floor(length / 4 / DATA_WIDTH), (length / 4) % DATA_WIDTH];
    if (whole >= this.#rows || 8 * (whole + 1) < this.#rows) {
      memory.free(this.texture);
      this.#rows = Math.ceil(1.25 * whole) + 1;
      this.texture = memory.texture(gl.TEXTURE_2D, 16 * DATA_WIDTH * this.#rows);
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32UI, DATA_WIDTH, this.#rows);
    }
    gl.bindTexture(gl.TEXTURE_2D, this.texture!);
    const send = (row: number, width: number, height: number): void =>
      gl.texSubImage2D(
        gl.TEXTURE_2D,
        0,
        0,
        row,
        width,
        height,
        gl.RGBA_INTEGER,
        gl.UNSIGNED_INT,
        words,
        4 * DATA_WIDTH * row,
      );
    if (whole > 0) send(0, DATA_WIDTH, whole);
    if (rest > 0) send(whole, rest, 1);
    memory.uploadedBytes += 4 * length;
  }

  destroy(): void {
    this.memory.free(this.texture);
  }
}
