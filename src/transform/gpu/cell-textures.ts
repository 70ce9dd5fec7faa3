// A spectrogram on the GPU. A cell is its magnitude's float32 bits with λ in the lowest byte, which
// is right to −90 dB. The texel at x = column, y = ⌊bin / 4⌋ holds four bins.
import { LimitError } from '../../core/errors';
import type { AnalysisRequest, Spectrogram } from '../analysis';
import { download } from './buffers';

const TEXEL_BYTES = 16;
const ROW_ALIGNMENT = 256;
const MOST_IDLE = 8;

type Shape = Pick<AnalysisRequest, 'size' | 'columns'>;

function rowsOf({ size }: Shape): number {
  return size / 8 + 1;
}

/** Keeps a few used textures, because a new one must be cleared. */
export class CellTextures {
  private readonly idle: GPUTexture[] = [];

  constructor(private readonly device: GPUDevice) {}

  /** A texture whose content may be left from earlier use. */
  take(shape: Shape): GPUTexture {
    const index = this.idle.findLastIndex(
      ({ width, height }) => width === shape.columns && height === rowsOf(shape),
    );
    return index >= 0 ? this.idle.splice(index, 1)[0] : this.silent(shape);
  }

  silent(shape: Shape): GPUTexture {
    const most = this.device.limits.maxTextureDimension2D;
    if (shape.columns > most)
      throw new LimitError(`A texture holds at most ${most} columns, not ${shape.columns}.`);
    const { STORAGE_BINDING, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
    return this.device.createTexture({
      size: [shape.columns, rowsOf(shape)],
      format: 'rgba32uint',
      usage: STORAGE_BINDING | TEXTURE_BINDING | COPY_SRC,
    });
  }

  giveBack(texture: GPUTexture): void {
    if (this.idle.push(texture) > MOST_IDLE) this.idle.shift()?.destroy();
  }
}

/** Copies a texture's cells into a spectrogram, from its column `first` on. */
export async function readCells(
  device: GPUDevice,
  texture: GPUTexture,
  { bins, magnitudes, lambdas }: Spectrogram,
  first: number,
): Promise<void> {
  const { width, height } = texture;
  const bytesPerRow = ROW_ALIGNMENT * Math.ceil((width * TEXEL_BYTES) / ROW_ALIGNMENT);
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
  const buffer = device.createBuffer({ size: bytesPerRow * height, usage });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  const cells = new Uint32Array(await download(device, buffer).finally(() => buffer.destroy()));
  const bits = new Uint32Array(magnitudes.buffer, magnitudes.byteOffset, magnitudes.length);
  for (let bin = 0; bin < bins; bin++) {
    const start = ((bin >> 2) * bytesPerRow) / cells.BYTES_PER_ELEMENT + (bin & 3);
    for (let column = 0; column < width; column++) {
      const cell = cells[start + 4 * column];
      bits[(first + column) * bins + bin] = cell & ~0xff;
      if (lambdas) lambdas[(first + column) * bins + bin] = cell & 0xff;
    }
  }
}
