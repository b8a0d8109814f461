import { fail, messageOf, show } from '../../../base/error.js';

/** Records, materials, frames and the visible list. Compatibility mode allows none unless it is asked. */
const VERTEX_BUFFERS = 4;

type Limits = GPUSupportedLimits & { readonly maxStorageBuffersInVertexStage?: number };

const vertexBuffersOf = (limits: Limits): number =>
  limits.maxStorageBuffersInVertexStage ?? limits.maxStorageBuffersPerShaderStage;

function advice(): string {
  const agent = globalThis.navigator?.userAgent ?? 'Node';
  if (/^(Node|Deno|Bun)/.test(agent))
    return 'Install a Vulkan, Metal or Direct3D driver. In Node, give createRenderer a device from the package webgpu.';
  if (agent.includes('Firefox/'))
    return 'Update Firefox and the driver, turn on dom.webgpu.enabled in about:config, and see about:support.';
  if (agent.includes('Chrome/'))
    return 'Update the browser and the driver, turn on graphics acceleration, and see chrome://gpu.';
  return 'Update the browser: Safari has WebGPU from version 26.';
}

export function checkDevice(device: unknown): GPUDevice {
  if (typeof (device as Partial<GPUDevice> | null)?.createComputePipeline !== 'function')
    fail(`device must be a GPUDevice, not ${show(device)}. Get one from adapter.requestDevice(), or leave it out.`);
  return device as GPUDevice;
}

/** Throws unless Leveret can draw with it. */
export function usableDevice(device: GPUDevice): GPUDevice {
  const allowed = vertexBuffersOf(device.limits);
  if (allowed < VERTEX_BUFFERS)
    fail(
      `This device allows ${allowed} storage buffers in the vertex stage, too few to draw. Request it with requiredLimits: { maxStorageBuffersInVertexStage: ${VERTEX_BUFFERS} }.`,
    );
  return device;
}

async function requestAdapter(): Promise<GPUAdapter> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu && globalThis.isSecureContext === false)
    fail('WebGPU is not available, because this page is not a secure context. Serve it over https, or from localhost.');
  if (!gpu)
    fail(`WebGPU is not available: there is no navigator.gpu here. ${advice()} Scenes and anims work without it.`);
  const core = { powerPreference: 'high-performance' } as const;
  const compatible = { ...core, featureLevel: 'compatibility' };
  const adapter =
    (await gpu.requestAdapter(core)) ??
    (await gpu.requestAdapter(compatible)) ??
    fail(`WebGPU found no adapter: the GPU or its driver is blocked, or hardware acceleration is off. ${advice()}`);
  const allowed = vertexBuffersOf(adapter.limits);
  if (allowed < VERTEX_BUFFERS)
    fail(
      `WebGPU's adapter allows ${allowed} storage buffers in the vertex stage, and drawing takes ${VERTEX_BUFFERS}.`,
    );
  return adapter;
}

/** An adapter gives only one device, so each device starts from a new adapter. */
export async function requestDevice(): Promise<GPUDevice> {
  const adapter = await requestAdapter();
  // Buffers are split to fit the default limits; an image can't be.
  const requiredLimits: Record<string, number> = { maxTextureDimension2D: adapter.limits.maxTextureDimension2D };
  if ((adapter.limits as Limits).maxStorageBuffersInVertexStage)
    requiredLimits.maxStorageBuffersInVertexStage = VERTEX_BUFFERS;
  // With it, a density can count further than half floats do.
  const requiredFeatures = (['float32-blendable'] as const).filter((feature) => adapter.features.has(feature));
  try {
    return await adapter.requestDevice({ label: 'leveret.renderer.device', requiredLimits, requiredFeatures });
  } catch (error) {
    fail(
      `WebGPU's adapter gave no device (${messageOf(error)}). Close other pages that use the GPU, or restart the browser.`,
      error,
    );
  }
}
