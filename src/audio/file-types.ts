// The kinds of file that Burin writes, and what each can hold.
import type { SampleFormat } from './pcm/formats';

export type Container = 'wav' | 'flac' | 'aiff' | 'mp3' | 'm4a' | 'ogg' | 'opus';

/** Bit rates are in kbit/s, for all channels together. */
export interface LossyCoding {
  /** Those that are offered. */
  readonly bitrates: readonly number[];
  /** For mono and for stereo, where listening tests find few who can tell it from the source. */
  readonly usualBitrates: readonly [number, number];
  /** Ascending. Any other sample rate is converted to one of these. */
  readonly rates: readonly number[];
  /** The least and the most that the encoder accepts or has a use for. */
  bitrateRange(sampleRate: number, channelCount: number): readonly [number, number];
}

export interface FileType {
  readonly name: string;
  /** The usual one first. */
  readonly extensions: readonly string[];
  readonly mediaType: string;
  /** Whether its writer goes back to complete a header. */
  readonly seeks?: boolean;
  readonly mostChannels?: number;
  readonly highestRate?: number;
  /** What it writes in place of a sample format that it lacks. */
  readonly standIns?: Partial<Record<SampleFormat, SampleFormat>>;
  readonly lossy?: LossyCoding;
}

const MPEG_RATES = [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000];
const BITRATES = [32, 48, 64, 96, 128, 160, 192, 256, 320];
const SIGNED = { u8: 's8', alaw: 's16', ulaw: 's16' } as const;

export const FILE_TYPES: Readonly<Record<Container, FileType>> = {
  wav: {
    name: 'WAV',
    extensions: ['wav', 'wave', 'bwf', 'rf64', 'amb'],
    mediaType: 'audio/wav',
    standIns: { s8: 'u8' },
  },
  flac: {
    name: 'FLAC',
    extensions: ['flac'],
    mediaType: 'audio/flac',
    seeks: true,
    mostChannels: 8,
    highestRate: 2 ** 20 - 1,
    standIns: { ...SIGNED, f32: 's24', f64: 's24' },
  },
  aiff: {
    name: 'AIFF',
    extensions: ['aiff', 'aif', 'aifc'],
    mediaType: 'audio/aiff',
    standIns: SIGNED,
  },
  mp3: {
    name: 'MP3',
    extensions: ['mp3'],
    mediaType: 'audio/mpeg',
    seeks: true,
    mostChannels: 2,
    lossy: {
      bitrates: BITRATES,
      usualBitrates: [128, 192],
      rates: MPEG_RATES,
      bitrateRange: (rate) => [32, rate >= 32000 ? 320 : rate >= 16000 ? 160 : 64],
    },
  },
  m4a: {
    name: 'M4A (AAC)',
    extensions: ['m4a'],
    mediaType: 'audio/mp4',
    seeks: true,
    mostChannels: 2,
    lossy: {
      bitrates: BITRATES,
      usualBitrates: [96, 192],
      rates: MPEG_RATES,
      // A packet holds at most 6 bits a sample.
      bitrateRange: (rate, channels) => [32, (6 * rate * channels) / 1000],
    },
  },
  ogg: {
    name: 'Ogg Vorbis',
    extensions: ['ogg', 'oga'],
    mediaType: 'audio/ogg',
    mostChannels: 2,
    lossy: {
      bitrates: BITRATES,
      usualBitrates: [96, 192],
      rates: [...MPEG_RATES, 88200, 96000],
      bitrateRange: (_, channels) => (channels === 1 ? [32, 192] : [48, 320]),
    },
  },
  opus: {
    name: 'Opus',
    extensions: ['opus'],
    mediaType: 'audio/ogg',
    mostChannels: 2,
    lossy: {
      bitrates: [16, 24, ...BITRATES],
      usualBitrates: [64, 128],
      rates: [48000],
      bitrateRange: (_, channels) => [16, 256 * channels],
    },
  },
};

export const CONTAINERS = Object.keys(FILE_TYPES) as Container[];

/** What a file's name says that it is, if Burin writes that. */
export function containerNamed(name: string): Container | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return CONTAINERS.find((container) => FILE_TYPES[container].extensions.includes(extension));
}
