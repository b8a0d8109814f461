import { fail } from '../../base/error.js';
import { CanvasImage, drawable, type Image, Pixels } from '../../texture/pixels.js';
import { bytesOf, type Size, type TextureArray, type TextureArrays } from '../shared/sheet.js';
import type { Rectangle } from '../shared/shelves.js';
import type { GlMemory } from './gl-memory.js';

export class GlTextureArray implements TextureArray {
  readonly texture: WebGLTexture;

  constructor(
    readonly memory: GlMemory,
    readonly size: Size,
    previous: GlTextureArray | undefined,
    onFailure: () => void,
  ) {
    const { gl } = memory;
    const [width, height, layers, levels] = size;
    this.texture = memory.texture(gl.TEXTURE_2D_ARRAY, bytesOf(size));
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, levels, gl.RGBA8, width, height, layers);
    if (gl.getError() === gl.OUT_OF_MEMORY) queueMicrotask(onFailure);
    if (!previous) return;
    const source = gl.createFramebuffer();
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source);
    for (let layer = 0; layer < previous.size[2]; layer++) {
      gl.framebufferTextureLayer(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, previous.texture, 0, layer);
      gl.copyTexSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 0, 0, layer, 0, 0, previous.size[0], previous.size[1]);
    }
    gl.deleteFramebuffer(source);
    if (previous.size[3] > 1) this.makeMipmaps();
  }

  /** WebGL premultiplies a canvas's colours on request. It takes a bitmap's as they are, which they were decoded to suit. */
  upload(image: Image, { x, y, layer }: Rectangle, premultiply: boolean): void {
    const { gl } = this.memory;
    const { width, height } = image;
    if (!(image instanceof Pixels) && drawable(image).width === 0) fail('its image has been closed');
    const source = image instanceof Pixels ? (premultiply ? image.premultiplied() : image.data) : drawable(image);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, image instanceof CanvasImage);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.texture);
    gl.texSubImage3D(
      gl.TEXTURE_2D_ARRAY,
      0,
      x,
      y,
      layer,
      width,
      height,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      source as ImageBitmap,
    );
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    this.memory.uploadedBytes += 4 * width * height;
  }

  makeMipmaps(): void {
    const { gl } = this.memory;
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.texture);
    gl.generateMipmap(gl.TEXTURE_2D_ARRAY);
  }

  destroy(): void {
    this.memory.free(this.texture);
  }
}

export function textureArraysOf(memory: GlMemory): TextureArrays {
  const { gl } = memory;
  return {
    mostSide: gl.getParameter(gl.MAX_TEXTURE_SIZE) as number,
    mostLayers: gl.getParameter(gl.MAX_ARRAY_TEXTURE_LAYERS) as number,
    create: (size, previous, onFailure) =>
      new GlTextureArray(memory, size, previous as GlTextureArray | undefined, onFailure),
  };
}
