import { fail, messageOf, show } from '../base/error.js';

export function checkWebGpu(): void {
  if (typeof navigator !== 'undefined' && navigator.gpu) return;
  if (typeof isSecureContext !== 'undefined' && !isSecureContext) {
    fail('WebGPU is not available, because this page is not a secure context. Serve it over https, or from localhost.');
  }
  fail(
    'WebGPU is not available: there is no navigator.gpu here. Open the page in a current Chrome or Edge. Scenes and anims work without it.',
  );
}

export function checkDevice(device: unknown): GPUDevice {
  if (typeof (device as Partial<GPUDevice> | null)?.createComputePipeline !== 'function') {
    fail(`device must be a GPUDevice, not ${show(device)}. Get one from adapter.requestDevice(), or leave it out.`);
  }
  return device as GPUDevice;
}

/** An adapter gives only one device, so each device starts from a new adapter. */
export async function requestDevice(): Promise<GPUDevice> {
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    fail(
      'WebGPU found no adapter: the GPU or its driver is blocked, or hardware acceleration is off. ' +
        'Turn on graphics acceleration in the browser, update the driver, and see chrome://gpu.',
    );
  }
  try {
    // Buffers are split to fit the default limits; an image can't be.
    return await adapter.requestDevice({
      label: 'leveret.renderer.device',
      requiredLimits: { maxTextureDimension2D: adapter.limits.maxTextureDimension2D },
    });
  } catch (error) {
    fail(
      `WebGPU's adapter gave no device (${messageOf(error)}). Close other pages that use the GPU, or restart the browser.`,
      error,
    );
  }
}
