export interface Gpu {
  readonly device: GPUDevice;
  /** Whether the adapter is a program that runs on the CPU. */
  readonly isSoftware: boolean;
  readonly description: string;
}

/** A device with WebGPU's default limits, or nothing where the browser has no adapter. */
export async function requestGpu(): Promise<Gpu | undefined> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({
    powerPreference: 'high-performance',
  });
  if (!adapter) return undefined;
  const { isFallbackAdapter, vendor, architecture } = adapter.info;
  return {
    device: await adapter.requestDevice(),
    isSoftware: isFallbackAdapter || architecture === 'swiftshader',
    description: `${vendor} ${architecture}`.trim(),
  };
}
