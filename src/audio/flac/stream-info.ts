// The STREAMINFO block, in both directions.
import { joined, type ByteArray } from '../bytes';
import { BitReader } from '../codecs/bit-reader';
import { checkShape, damaged } from '../limits';
import { integerFormat, type SampleFormat } from '../pcm/formats';
import type { RecordingShape } from '../recording';
import { BitWriter } from './bit-writer';

const STREAM_INFO_SIZE = 34;

/** `frameCount` is zero where the encoder did not know it. */
export interface StreamInfo extends RecordingShape {
  readonly bits: number;
  readonly format: SampleFormat;
}

export function parseStreamInfo(body: Uint8Array): StreamInfo {
  const reader = new BitReader(body.subarray(10));
  const [sampleRate, channels, depth, frameCount] = [20, 3, 5, 36].map((width) =>
    reader.unsigned(width),
  );
  const format = integerFormat(depth + 1);
  if (body.length < STREAM_INFO_SIZE || !format) throw damaged('its stream header is incomplete');
  const info = { sampleRate, channelCount: channels + 1, frameCount, bits: depth + 1, format };
  checkShape(info);
  return info;
}

/** `md5` is that of the interleaved samples. The sizes of frames in bytes are left as unknown. */
export function streamInfoBody(info: StreamInfo, frameLength: number, md5: Uint8Array): ByteArray {
  const writer = new BitWriter(STREAM_INFO_SIZE);
  writer.write(frameLength, 16);
  writer.write(frameLength, 16);
  writer.write(0, 48);
  writer.write(info.sampleRate, 20);
  writer.write(info.channelCount - 1, 3);
  writer.write(info.bits - 1, 5);
  writer.write(info.frameCount, 36);
  return joined([writer.aligned(), md5]);
}
