export interface Gpu {
  readonly device: GPUDevice;
  /** Whether the adapter is a program that runs on the CPU. */
  readonly isSoftware: boolean;
  readonly description: string;
}

const OPTIONAL_FEATURES: GPUFeatureName[] = ['timestamp-query'];

/** Older browsers give a device no `adapterInfo`. */
export function isSoftware(info: GPUAdapterInfo | undefined): boolean {
  return info?.isFallbackAdapter === true || info?.architecture === 'swiftshader';
}

/** A device with WebGPU's default limits, or nothing where the browser has no adapter. */
export async function requestGpu(): Promise<Gpu | undefined> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({
    powerPreference: 'high-performance',
  });
  if (!adapter) return undefined;
  const { vendor, architecture } = adapter.info;
  const requiredFeatures = OPTIONAL_FEATURES.filter((name) => adapter.features.has(name));
  return {
    device: await adapter.requestDevice({ requiredFeatures }),
    isSoftware: isSoftware(adapter.info),
    description: `${vendor} ${architecture}`.trim(),
  };
}
