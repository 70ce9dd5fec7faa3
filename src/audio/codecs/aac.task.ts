// AAC through FFmpeg's decoder, which takes only whole files. Each batch is a short ADTS file.
import * as wrapper from '@martel/audio-file-decoder';
import wasmDataUrl from '@martel/audio-file-decoder/decode-audio.wasm?url&inline';
import { bytesOfBase64, joined } from '../bytes';
import { damaged } from '../limits';
import { AAC_RATES, PACKET_LENGTH } from './aac-constants';
import type { Batch, BatchTask, DecodedBatch } from './batches';

const PATH = 'batch';

interface Outcome {
  readonly status: { readonly status: number };
}

/** A C++ vector, whose first field is the address of its values. */
interface Vector {
  /** Its own address, under minified names. */
  readonly ha: { readonly ma: number };
  size(): number;
  delete(): void;
}

/** The module under the package's wrapper, which would fetch the samples one call at a time. */
interface Ffmpeg {
  readonly FS: { writeFile(path: string, contents: Uint8Array): void };
  readonly HEAPU8: Uint8Array;
  readonly HEAPU32: Uint32Array;
  getProperties(path: string): Outcome & { sampleRate: number; channelCount: number };
  decodeAudio(path: string, from: 0, length: -1, how: object): Outcome & { samples: Vector };
}

/** The build adds this export. */
const { createModule } = wrapper as unknown as { createModule(how: object): Promise<Ffmpeg> };
let loaded: Promise<Ffmpeg> | undefined;

function decodeWith(ffmpeg: Ffmpeg, { bytes, sizes, leadIn }: Batch<undefined>): DecodedBatch {
  // It drops a file's first frame.
  ffmpeg.FS.writeFile(PATH, joined([bytes.subarray(0, sizes[0]), bytes]));
  const { status, sampleRate, channelCount } = ffmpeg.getProperties(PATH);
  if (status.status < 0) throw new Error('No stream was found.');
  const { samples, ...outcome } = ffmpeg.decodeAudio(PATH, 0, -1, { multiChannel: true });
  const packetLength = (PACKET_LENGTH * sampleRate) / AAC_RATES[(bytes[2] >> 2) & 15];
  const size = 4 * channelCount * packetLength;
  if (outcome.status.status < 0 || 4 * samples.size() !== sizes.length * size)
    throw new Error('Packets were skipped.');
  const start = ffmpeg.HEAPU32[samples.ha.ma >> 2];
  const sound = ffmpeg.HEAPU8.slice(start + leadIn * size, start + sizes.length * size);
  samples.delete();
  return {
    bytes: sound,
    runs: sizes.slice(leadIn).map(() => ({ sampleRate, channelCount, size })),
  };
}

export const task: BatchTask<undefined> = {
  name: 'audio/codecs/aac',
  async run(batch) {
    const ffmpeg = await (loaded ??= createModule({
      wasmBinary: bytesOfBase64(wasmDataUrl.slice(wasmDataUrl.indexOf(',') + 1)),
      locateFile: () => '',
    }));
    try {
      return decodeWith(ffmpeg, batch);
    } catch {
      // A failure leaves its memory in no known state.
      loaded = undefined;
      throw damaged('part of its AAC stream cannot be decoded');
    }
  },
};
