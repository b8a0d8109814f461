// A canvas's WebGL context, which is given up when its last renderer is destroyed. A browser allows a page about
// 16, and takes the oldest away for each one more. A canvas keeps its context for good, so one that is used again has it restored.
import { fail } from '../../base/error.js';
import type { Canvas } from '../shared/surface.js';

interface Lease {
  users: number;
  readonly control: WEBGL_lose_context | null;
  /** Set while it is given up. It resolves once the browser has announced that, and so can be asked to restore it. */
  givenUp?: Promise<unknown>;
  restoring?: Promise<unknown>;
}

/** How long to wait for the browser to give a context back, in milliseconds. */
export const PATIENCE = 5000;

const leases = new WeakMap<WebGL2RenderingContext, Lease>();
const contexts = new Set<WeakRef<WebGL2RenderingContext>>();

/** For a renderer with only a size. Some releases of WebKit have WebGL on an element alone. */
const newCanvas = (): HTMLCanvasElement | OffscreenCanvas | undefined =>
  typeof document === 'object'
    ? document.createElement('canvas')
    : typeof OffscreenCanvas === 'function'
      ? new OffscreenCanvas(1, 1)
      : undefined;

/** Resolves after the event has been dispatched to the end, or after `PATIENCE`. */
function after({ canvas }: WebGL2RenderingContext, type: string): Promise<unknown> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE);
    const onEvent = (event: Event): void => {
      // Otherwise a lost context can never be restored.
      event.preventDefault();
      clearTimeout(timer);
      setTimeout(resolve);
    };
    canvas.addEventListener(type, onEvent, { once: true });
  });
}

/** WebKit counts a context that was given up until it is collected, and takes the one that has gone longest without drawing. */
function markAsUsed(gl: WebGL2RenderingContext): void {
  const [framebuffer, pixel] = [gl.createFramebuffer(), gl.createRenderbuffer()];
  gl.bindRenderbuffer(gl.RENDERBUFFER, pixel);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, pixel);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.deleteFramebuffer(framebuffer);
  gl.deleteRenderbuffer(pixel);
}

export async function acquireContext(canvas: Canvas): Promise<WebGL2RenderingContext> {
  for (const held of contexts) {
    const other = held.deref();
    if (!other) contexts.delete(held);
    else if (!other.isContextLost()) markAsUsed(other);
  }
  const options = { antialias: false, depth: false, powerPreference: 'high-performance' };
  const gl =
    (('getContext' in canvas ? canvas : newCanvas()) as OffscreenCanvas | undefined)?.getContext('webgl2', options) ??
    fail('There is no WebGL 2 to fall back on either, or the canvas has another kind of context already.');
  const lease = leases.get(gl) ?? { users: 0, control: gl.getExtension('WEBGL_lose_context') };
  if (!leases.has(gl)) contexts.add(new WeakRef(gl));
  leases.set(gl, lease);
  lease.users++;
  if (lease.givenUp)
    lease.restoring = lease.givenUp.then(() => {
      lease.control!.restoreContext();
      return after(gl, 'webglcontextrestored');
    });
  lease.givenUp = undefined;
  await lease.restoring;
  return gl;
}

export function releaseContext(gl: WebGL2RenderingContext): void {
  const lease = leases.get(gl)!;
  if (--lease.users > 0 || !lease.control || gl.isContextLost()) return;
  lease.givenUp = after(gl, 'webglcontextlost');
  lease.control.loseContext();
}
