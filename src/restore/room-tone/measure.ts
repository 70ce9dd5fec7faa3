import type { Recording } from '../../audio/recording';
import { clamp, range } from '../../core/numbers';
import type { Span } from '../../core/span';
import { mean, powerToDb, quantile } from '../../dsp/statistics';
import {
  bandEdges,
  bandMeter,
  frameSize,
  MOST_BANDS,
  neighbours,
  SILENCE_DB,
  type RoomTone,
} from './bands';

/** How far on each side of a place the background is sought. Most speech pauses within it. */
export const ROOM_TONE_SECONDS = 0.75;

/** The background is taken to be alone in a band for at least this share of the time. */
const QUIET_SHARE = 0.15;
/**
 * A frame counts as background up to `ratio + spread / bins` times the quiet level. The first
 * lets raindrops in, and the second the chance swings of a narrow band of Gaussian noise.
 */
const BACKGROUND_LIMIT = { ratio: 2.5, spread: 16 };
/** A peak this little above its valleys is the noise's own shape, or chance. */
const RIPPLE = 2.5;

/** The sound before a place, and after it. */
type Sides = readonly [Float32Array, Float32Array];

function levelOf(power: number): number {
  return power > 0 ? Math.max(SILENCE_DB, Math.round(10 * powerToDb(power)) / 10) : SILENCE_DB;
}

/** The background's power in each band. Frames shrink to fit sides that are short. */
function steadyPowers(sides: Sides, sampleRate: number): Float64Array {
  const length = clamp(Math.max(sides[0].length, sides[1].length), 1, frameSize(sampleRate));
  const meter = bandMeter(MOST_BANDS, length, sampleRate);
  const frames = sides.flatMap((side) =>
    range(Math.floor(side.length / length)).map((frame) => meter(side.subarray(frame * length))),
  );
  const edges = bandEdges(MOST_BANDS, sampleRate);
  const { ratio, spread } = BACKGROUND_LIMIT;
  return new Float64Array(MOST_BANDS).map((_, band) => {
    const powers = new Float64Array(frames.map((frame) => frame[band]));
    const limit =
      quantile(powers, QUIET_SHARE) * (ratio + spread / (edges[band + 1] - edges[band]));
    return mean(powers.filter((power) => power <= limit)) || 0;
  });
}

async function sidesOf(recording: Recording, channel: number, place: Span): Promise<Sides> {
  const { startSample, endSample } = place;
  const reach = Math.floor(ROOM_TONE_SECONDS * recording.sampleRate);
  const from = Math.max(0, startSample - reach);
  return Promise.all([
    recording.read(channel, from, startSample - from),
    recording.read(channel, endSample, Math.min(reach, recording.frameCount - endSample)),
  ]);
}

/** The background on both sides of `place`, hum included. `place` may be empty, and is left out. */
export async function roomToneAround(
  recording: Recording,
  channel: number,
  place: Span,
): Promise<RoomTone> {
  const sides = await sidesOf(recording, channel, place);
  return Array.from(steadyPowers(sides, recording.sampleRate), levelOf);
}

/**
 * The background to put into a gap between two sides. Interpolation carries hum and held notes
 * across, so narrow peaks are cut, by a morphological opening.
 */
export function roomToneBetween(sides: Sides, sampleRate: number): RoomTone {
  const powers = steadyPowers(sides, sampleRate);
  const valleys = powers.map((_, band) => Math.min(...neighbours(powers, band)));
  return Array.from(powers, (power, band) =>
    levelOf(Math.min(power, RIPPLE * Math.max(...neighbours(valleys, band)))),
  );
}

export async function roomToneForGap(
  recording: Recording,
  channel: number,
  gap: Span,
): Promise<RoomTone> {
  return roomToneBetween(await sidesOf(recording, channel, gap), recording.sampleRate);
}
