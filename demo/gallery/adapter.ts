/** The adapter that a renderer would get, or undefined if there is none. */
export async function adapterInfo(): Promise<GPUAdapterInfo | undefined> {
  return (await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' }))?.info;
}

export function isSoftware(info: GPUAdapterInfo | undefined): boolean {
  return info?.isFallbackAdapter === true || info?.architecture === 'swiftshader';
}
