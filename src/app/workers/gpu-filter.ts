import type { Filter } from '../../transform/filter';
import { requestGpu } from '../../transform/gpu/device';
import { GpuFilter } from '../../transform/gpu/filter';

let filter: Filter | undefined;

/** The worker's own device, asked for anew after it is lost. Throws where there is no adapter. */
export async function gpuFilter(): Promise<Filter> {
  if (filter) return filter;
  const gpu = await requestGpu();
  if (!gpu) throw new Error('No WebGPU adapter.');
  void gpu.device.lost.then(() => (filter = undefined));
  return (filter = new GpuFilter(gpu.device));
}
