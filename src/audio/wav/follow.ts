// The WAV chunks that hold positions, rewritten for a time map.
import type { KeptChunk, KeptMetadata } from '../audio-file';
import { bytesOfCode, joined, readBytes, viewOf, type ByteArray } from '../bytes';
import { mappedSpan, type TimeMap } from '../time-map';

interface Rates {
  readonly from: number;
  readonly to: number;
}

type Rewrite = (body: ByteArray, map: TimeMap, rates: Rates) => ByteArray;

/** Where EBU Tech 3285 puts the samples since midnight. */
const TIME_REFERENCE_AT = 338;
const SAMPLER = { periodAt: 8, loopCountAt: 28, loopsAt: 36, loopSize: 24, startAt: 8, lastAt: 12 };
const IXML_CLOCKS = ['BWF_TIME_REFERENCE_(LOW|HIGH)', 'TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_(LO|HI)'];

/** The clock is that of the file's first sample, so the first sound that is kept keeps its time. */
function followedClock(clock: number, [first]: TimeMap, rates: Rates): number {
  if (!first) return clock;
  const atFirst = Math.round(((clock + first.from.startSample) * rates.to) / rates.from);
  return Math.max(0, atFirst - first.to.startSample);
}

const broadcastExtension: Rewrite = (body, map, rates) => {
  if (body.length < TIME_REFERENCE_AT + 8) return body;
  const view = viewOf(body);
  const clock = followedClock(Number(view.getBigUint64(TIME_REFERENCE_AT, true)), map, rates);
  view.setBigUint64(TIME_REFERENCE_AT, BigInt(clock), true);
  return body;
};

/** Field recorders repeat the clock in iXML, as two 32-bit halves. */
const ixml: Rewrite = (body, map, rates) => {
  let text = Array.from(body, (byte) => String.fromCharCode(byte)).join('');
  for (const name of IXML_CLOCKS) {
    const halves = new RegExp(`(<${name}>)\\s*(\\d+)`, 'g');
    const weightOf = (half: string): number => (half.startsWith('H') ? 2 ** 32 : 1);
    const found = [...text.matchAll(halves)];
    const old = found.reduce((sum, [, , half, digits]) => sum + weightOf(half) * Number(digits), 0);
    const clock = followedClock(old, map, rates);
    text = text.replace(
      halves,
      (_, tag, half) => tag + (Math.floor(clock / weightOf(half)) % 2 ** 32),
    );
  }
  const rateTags = new RegExp(`(<(?:FILE|TIMESTAMP)_SAMPLE_RATE>)\\s*${rates.from}\\b`, 'g');
  return bytesOfCode(text.replace(rateTags, (_, tag) => tag + rates.to));
};

/** A loop keeps what is left of it. Its last sample is part of it. */
const sampler: Rewrite = (body, map, rates) => {
  const { periodAt, loopCountAt, loopsAt, loopSize, startAt, lastAt } = SAMPLER;
  if (body.length < loopsAt) return body;
  const head = viewOf(body);
  const end = Math.min(body.length, loopsAt + head.getUint32(loopCountAt, true) * loopSize);
  const loops: Uint8Array[] = [];
  for (let at = loopsAt; at + loopSize <= end; at += loopSize) {
    const loop = body.subarray(at, at + loopSize);
    const view = viewOf(loop);
    const startSample = view.getUint32(startAt, true);
    const span = mappedSpan(map, { startSample, endSample: view.getUint32(lastAt, true) + 1 });
    if (!span) continue;
    view.setUint32(startAt, span.startSample, true);
    view.setUint32(lastAt, span.endSample - 1, true);
    loops.push(loop);
  }
  head.setUint32(loopCountAt, loops.length, true);
  if (rates.to !== rates.from) head.setUint32(periodAt, Math.round(1e9 / rates.to), true);
  return joined([body.subarray(0, loopsAt), ...loops, body.subarray(end)]);
};

const REWRITES = new Map([
  ['bext', broadcastExtension],
  ['iXML', ixml],
  ['smpl', sampler],
]);

/** The marker chunks of a file that has moved are left out, and the writer makes new ones. */
export async function followedChunks(
  { wavChunks = [], moved }: KeptMetadata,
  sampleRate: number,
): Promise<readonly KeptChunk[]> {
  if (!moved) return wavChunks;
  const rates = { from: moved.fromRate, to: sampleRate };
  const followed = [];
  for (const chunk of wavChunks.filter(({ holds }) => holds !== 'markers')) {
    const rewritten = REWRITES.get(chunk.id)?.(await readBytes(chunk.body), moved.timeMap, rates);
    followed.push(rewritten ? { ...chunk, body: new Blob([rewritten]) } : chunk);
  }
  return followed;
}
