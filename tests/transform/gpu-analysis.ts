// Runs in the browser: a request through the page's own GPU stages, read back.
import { blankSpectrogram } from '../../src/transform/analysis';
import { readSource } from '../../src/transform/cpu/read-source';
import { KernelCache } from '../../src/transform/gpu/analysis-kernels';
import { download } from '../../src/transform/gpu/buffers';
import { Commands } from '../../src/transform/gpu/commands';
import { GpuStrip } from '../../src/transform/gpu/strip';
import { GpuStripMaker } from '../../src/transform/gpu/strip-maker';
import { stripOf, stripRequests } from '../../src/transform/strips';

export class GpuAnalysis {
  constructor(device, tuning) {
    this.device = device;
    this.kernels = new KernelCache(device, tuning);
    this.commands = new Commands(device);
    this.maker = new GpuStripMaker(this.commands);
  }

  /** Each strip is first made with the `earlier` settings, so that it has their stage. */
  async analyse(recording, request, earlier = []) {
    const result = blankSpectrogram(request);
    for (const [first, part] of stripRequests(recording, request)) {
      const target = new GpuStrip(this.device, await readSource(recording, part));
      for (const changes of [...earlier, {}]) {
        const strip = stripOf(part, { ...part, ...changes });
        this.maker.make(target, strip, await this.kernels.compile(strip.plan));
        this.commands.submit();
      }
      await this.read(target.texture, result, first);
      this.maker.keepOnly(new Set());
      target.destroy();
    }
    return result;
  }

  async read(texture, { bins, magnitudes, lambdas }, first) {
    const bytesPerRow = 256 * Math.ceil(texture.width / 16);
    const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
    const buffer = this.device.createBuffer({ size: bytesPerRow * texture.height, usage });
    this.commands
      .encoder()
      .copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [texture.width, texture.height]);
    this.commands.submit();
    const cells = new Int32Array(await download(this.device, buffer));
    buffer.destroy();
    const bits = new Int32Array(magnitudes.buffer);
    for (let column = 0; column < texture.width; column++) {
      for (let bin = 0; bin < bins; bin++) {
        const cell = cells[(bin >> 2) * (bytesPerRow / 4) + 4 * column + (bin & 3)];
        bits[(first + column) * bins + bin] = cell & ~0xff;
        if (lambdas) lambdas[(first + column) * bins + bin] = cell & 0xff;
      }
    }
  }
}
