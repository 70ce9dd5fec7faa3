import binary from '../../../kernels/flac/encode.ts?wasm';
import type { PureTask } from '../../core/job';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import type { ByteArray } from '../bytes';
import { frameHeaderBytes } from './frame-header';
import type { StreamInfo } from './stream-info';

export const FRAME_LENGTH = 4096;
/** A frame's header and checksum, and the headers of its subframes. */
const MOST_OVERHEAD = 64;

export interface FramesToEncode {
  /** Interleaved, and a whole number of frames unless they are the last. */
  readonly pcm: Uint8Array;
  readonly firstFrame: number;
  readonly info: StreamInfo;
}

const encoder = sharedKernel<Routines<'loadFrame' | 'writeFrame'>>(binary);

function encodeFrames({ pcm, firstFrame, info }: FramesToEncode): ByteArray {
  const { channelCount, sampleRate, bits } = info;
  const frameSize = (channelCount * bits) / 8;
  const step = FRAME_LENGTH * frameSize;
  const kernel = encoder();
  const input = kernel.reserve(pcm.length);
  const output = kernel.reserve(2 * pcm.length + MOST_OVERHEAD * (pcm.length / step + 1));
  kernel.bytes(input, pcm.length).set(pcm);
  let end = output;
  for (let at = 0, number = firstFrame; at < pcm.length; at += step, number++) {
    const length = Math.min(step, pcm.length - at) / frameSize;
    const channelCode = kernel.exports.loadFrame(input + at, length, channelCount, bits);
    const header = frameHeaderBytes({ number, length, channelCode, sampleRate, bits });
    kernel.bytes(end, header.length).set(header);
    end = kernel.exports.writeFrame(end, end + header.length, length, channelCode, bits);
  }
  return kernel.bytes(output, end - output).slice();
}

export const task: PureTask<FramesToEncode, ByteArray> = {
  name: 'audio/flac/encode',
  run: encodeFrames,
};
