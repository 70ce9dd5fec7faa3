import { release } from '../../core/memory';
import { clamp } from '../../core/numbers';
import { lengthOf, type Span } from '../../core/span';
import type { Bytes } from '../bytes';
import { outOfReach } from '../limits';
import type { RecordingShape } from '../recording';
import { DECODERS, zeroNonFinite, type Samples } from './decode';
import { isFloat, sizeOf, type SampleFormat } from './formats';

/** Interleaved samples: a stretch of the file itself, or of the spool that it was decoded to. */
export interface Pcm {
  readonly bytes: Bytes;
  readonly format: SampleFormat;
  readonly bigEndian: boolean;
}

export interface PcmFile extends RecordingShape {
  readonly pcm: Pcm;
}

/** Reads are widened to multiples of this, so that neighbouring small ones share a fetch. */
const GRAIN_BYTES = 1 << 12;
const LARGEST_PIECE_BYTES = 1 << 22;
/** Every thread has a cache. It holds so many frames, as far as these bounds allow. */
const CACHED_FRAMES = 1 << 20;
const CACHE_BYTES = { least: 1 << 23, most: 1 << 25 };
const MOST_PIECES = 512;

interface Piece extends Span {
  readonly view: Promise<DataView>;
  /** The reads that wait for it, and the cache while it is there. */
  holders: number;
}

function letGo(piece: Piece): void {
  // A failure is thrown to those who read it.
  if (--piece.holders === 0) piece.view.then(release, () => undefined);
}

/** Random access to a file's samples. Recent bytes are kept, as all channels lie in the same ones. */
export class PcmReader {
  private static readonly readers = new WeakMap<PcmFile, PcmReader>();
  private readonly frameSize: number;
  /** The newest first. */
  private pieces: Piece[] = [];

  private constructor(private readonly file: PcmFile) {
    this.frameSize = sizeOf(file.pcm.format) * file.channelCount;
  }

  /** All who read one file share one cache. */
  static of(file: PcmFile): PcmReader {
    const reader = this.readers.get(file) ?? new PcmReader(file);
    this.readers.set(file, reader);
    return reader;
  }

  /**
   * Fills the part of `samples` that lies inside the file. A `Float64Array` receives every format
   * exactly. Returns how many samples were not finite, and became zero.
   */
  async readInto(samples: Samples, channel: number, startSample: number): Promise<number> {
    const { channelCount, frameCount, pcm } = this.file;
    if (!(channel >= 0 && channel < channelCount)) throw new RangeError(`No channel ${channel}.`);
    const end = Math.min(frameCount, startSample + samples.length);
    for (let from = Math.max(0, startSample); from < end;) {
      const piece = this.pieceAt(from, end);
      const to = Math.min(end, piece.endSample);
      const at = (from - piece.startSample) * this.frameSize + channel * sizeOf(pcm.format);
      const part = samples.subarray(from - startSample, to - startSample);
      piece.holders++;
      DECODERS[pcm.format](await piece.view, at, this.frameSize, !pcm.bigEndian, part);
      letGo(piece);
      from = to;
    }
    return isFloat(pcm.format) ? zeroNonFinite(samples) : 0;
  }

  /** A piece that holds the sample `from`, and if it is new, all it can up to `end`. */
  private pieceAt(from: number, end: number): Piece {
    const cached = this.pieces.find((piece) => piece.startSample <= from && from < piece.endSample);
    if (cached) return cached;
    const grain = Math.ceil(GRAIN_BYTES / this.frameSize);
    const startSample = Math.floor(from / grain) * grain;
    const endSample = Math.min(
      Math.ceil(end / grain) * grain,
      startSample + grain * (LARGEST_PIECE_BYTES / GRAIN_BYTES),
      this.file.frameCount,
    );
    const piece = { startSample, endSample, view: this.fetch(startSample, endSample), holders: 1 };
    const budget = clamp(CACHED_FRAMES * this.frameSize, CACHE_BYTES.least, CACHE_BYTES.most);
    let size = 0;
    this.pieces.unshift(piece);
    const over = this.pieces.findIndex(
      (kept, index) => (size += lengthOf(kept) * this.frameSize) > budget || index > MOST_PIECES,
    );
    if (over > 0) this.pieces.splice(over).forEach(letGo);
    return piece;
  }

  private async fetch(startSample: number, endSample: number): Promise<DataView> {
    const bytes = this.file.pcm.bytes.slice(
      startSample * this.frameSize,
      endSample * this.frameSize,
    );
    try {
      return new DataView(await bytes.arrayBuffer());
    } catch (cause) {
      this.pieces = [];
      throw outOfReach(cause);
    }
  }
}
