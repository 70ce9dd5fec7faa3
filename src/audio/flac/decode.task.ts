import type { PureTask } from '../../core/job';
import type { ByteArray } from '../bytes';
import { isSync } from './frame-header';
import { FrameReader, type Frame } from './frame-reader';
import type { StreamInfo } from './stream-info';

/** 65,535 samples of 8 channels at 32 bits, and half as much again. */
export const LARGEST_FRAME = 3 << 20;

interface Stretch {
  /** They may start in the middle of a frame. */
  readonly bytes: Uint8Array;
  /** Frames that start before here are wanted. The bytes after it are for finishing the last. */
  readonly size: number;
  readonly endsFile: boolean;
  readonly info: StreamInfo;
}

export interface DecodedStretch {
  readonly frames: readonly Frame[];
  readonly sound: ByteArray;
  /** Less than the stretch's size if the output was full, or a frame needs more bytes. */
  readonly stoppedAt: number;
}

function decodeStretch({ bytes, size, endsFile, info }: Stretch): DecodedStretch {
  const reader = new FrameReader(bytes, info);
  const frames: Frame[] = [];
  let at = 0;
  while (at < size && !reader.isFull) {
    const frame = isSync(bytes, at) ? reader.read(at) : undefined;
    if (frame === 'cut short' && !endsFile && bytes.length - at < LARGEST_FRAME) break;
    if (typeof frame === 'object') frames.push(frame);
    at = typeof frame === 'object' ? frame.end : at + 1;
  }
  return { frames, sound: reader.sound(), stoppedAt: at };
}

export const task: PureTask<Stretch, DecodedStretch> = {
  name: 'audio/flac/decode',
  run: decodeStretch,
};
