// Puts decoded sound where a container's timestamps and edit list say that it is heard.
import { range } from '../../core/numbers';
import { formatTime } from '../../core/quantities';
import type { Span } from '../../core/span';
import type { AudioFile } from '../audio-file';
import { concatenated, type Bytes } from '../bytes';
import type { Decoded, Packets } from '../codecs/codec';
import { damaged } from '../limits';
import { interleaved } from '../pcm/encode';
import { sizeOf, type SampleFormat } from '../pcm/formats';
import type { EditList } from './mp4-boxes';

/** In seconds. Matroska rounds to milliseconds, and a lost packet is some 20 of them. */
const SHORTEST_GAP = 0.008;
/** A longer leap is a clock that was set, not sound that is missing. */
const LONGEST_GAP = 3600;
/** A live recorder stamps packets late and early. A gap outlasts this many on either side. */
const STEADY_PACKETS = 25;
/** An edit list may repeat sound, but not make a small file endless. */
const MOST_REPEATS = 16;
const SILENT_SAMPLES = 1 << 18;

/** How far each packet's timestamp lies ahead of the sound that was decoded before it. */
export class PacketClock {
  private readonly timestamps: number[] = [];
  private readonly positions: number[] = [];
  private readonly lags: number[] = [];

  async *stamp(packets: AsyncIterable<{ data: Uint8Array; timestamp: number }>): Packets {
    for await (const { data, timestamp } of packets) {
      if (data.length === 0) continue;
      this.timestamps.push(timestamp);
      yield data;
    }
  }

  /** `runs` are those of the stamped packets. */
  async *follow(runs: AsyncIterable<Decoded>, format: SampleFormat): AsyncGenerator<Decoded> {
    let [index, position] = [0, 0];
    for await (const run of runs) {
      const timestamp = this.timestamps[index++];
      if (run.bytes.length > 0) {
        this.positions.push(position);
        this.lags.push(timestamp - position / run.sampleRate);
        position += run.bytes.length / sizeOf(format) / run.channelCount;
      }
      yield run;
    }
  }

  /** Only leaps count: a clock that drifts leaves no hole in the sound. */
  gaps(): { position: number; seconds: number }[] {
    const { lags, positions } = this;
    return positions.flatMap((position, n) => {
      if (!(lags[n] - lags[n - 1] >= SHORTEST_GAP)) return [];
      const before = Math.max(...lags.slice(Math.max(0, n - STEADY_PACKETS), n));
      const seconds = Math.min(...lags.slice(n, n + STEADY_PACKETS)) - before;
      return seconds >= SHORTEST_GAP ? [{ position, seconds }] : [];
    });
  }
}

export interface Timeline {
  readonly clock: PacketClock;
  /** Seconds from the first picture to the first sound. */
  readonly lead: number;
  readonly editList?: EditList;
}

/** Cuts and pads one file's PCM, in samples. */
class Splicer {
  readonly frameSize: number;
  private silent?: Blob;

  constructor(private readonly file: AudioFile) {
    this.frameSize = file.channelCount * sizeOf(file.pcm.format);
  }

  samplesIn(seconds: number): number {
    return Math.round(seconds * this.file.sampleRate);
  }

  part(bytes: Bytes, start: number, end: number = Infinity): Bytes {
    return bytes.slice(start * this.frameSize, Math.min(bytes.size, end * this.frameSize));
  }

  silence(seconds: number): Bytes {
    this.silent ??= new Blob([
      interleaved([new Float32Array(SILENT_SAMPLES)], this.file.pcm.format),
    ]);
    const { silent } = this;
    const size = this.samplesIn(seconds) * this.frameSize;
    return new Blob(range(Math.ceil(size / silent.size)).map(() => silent)).slice(0, size);
  }
}

function gapNote(gaps: readonly { seconds: number }[], firstTime: number): string {
  const total = gaps.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const places = gaps.length === 1 ? 'at' : `in ${gaps.length} places, first at`;
  return `Sound is missing ${places} ${formatTime(firstTime)}. Silence of ${total} s keeps the rest in sync.`;
}

/** Whether the edits do more than delay the sound and drop the encoder's padding. */
function cutsSound({ edits, tick }: EditList, seconds: number): boolean {
  const [first, ...later] = edits.slice(edits.findIndex(({ start }) => start !== undefined));
  if (first?.start === undefined) return false;
  // A fragmented file states no duration, and any other one is rounded.
  const endsEarly = first.duration > 0 && first.start + first.duration + 1.5 * tick < seconds;
  return endsEarly || later.some(({ start }) => start !== undefined);
}

/**
 * `whole` is all that was decoded, and `kept` the part that is not the encoder's padding. Returns
 * nothing if that part is already right as it is.
 */
export function retimed(
  whole: AudioFile,
  kept: (frameCount: number) => Span,
  { clock, lead, editList }: Timeline,
): { bytes: Bytes; notes: string[] } | undefined {
  const splicer = new Splicer(whole);
  const leaps = clock.gaps();
  let room = LONGEST_GAP * 24;
  const gaps = leaps.filter(({ seconds }) => seconds <= LONGEST_GAP && (room -= seconds) >= 0);
  const filled = concatenated([
    ...gaps.flatMap(({ position, seconds }, n) => [
      splicer.part(whole.pcm.bytes, gaps[n - 1]?.position ?? 0, position),
      splicer.silence(seconds),
    ]),
    splicer.part(whole.pcm.bytes, gaps.at(-1)?.position ?? 0),
  ]);
  const { startSample, endSample } = kept(filled.size / splicer.frameSize);
  const isCut = editList && cutsSound(editList, endSample / whole.sampleRate);
  const isLate = lead >= SHORTEST_GAP && lead <= LONGEST_GAP;
  if (leaps.length === 0 && !isCut && !isLate) return undefined;

  const parts = isCut
    ? editList.edits
        .slice(editList.edits.findIndex(({ start }) => start !== undefined))
        .map(({ start, duration }) => {
          if (start === undefined)
            return splicer.silence(
              Math.min(duration, (room = Math.max(0, room - duration)), LONGEST_GAP),
            );
          const from = splicer.samplesIn(start);
          return splicer.part(filled, from, from + splicer.samplesIn(duration));
        })
    : [splicer.part(filled, startSample, endSample)];
  const bytes = concatenated(isLate ? [splicer.silence(lead), ...parts] : parts);
  const mostSize =
    MOST_REPEATS * filled.size + splicer.samplesIn(2 * LONGEST_GAP) * splicer.frameSize;
  if (bytes.size > mostSize) throw damaged('its edit list is far longer than its sound');

  const notes = [];
  if (isLate)
    notes.push(
      `The sound starts ${lead.toFixed(3)} s after the picture. Silence keeps it in sync.`,
    );
  if (gaps.length > 0) {
    const time = Math.max(0, gaps[0].position - startSample) / whole.sampleRate;
    notes.push(gapNote(gaps, time + (isLate ? lead : 0)));
  }
  if (gaps.length < leaps.length)
    notes.push('The timestamps leap by over an hour. That gap was closed.');
  return { bytes, notes };
}
