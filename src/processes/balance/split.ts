// Splits sound into what is held and what is struck. The transform's choice of λ makes the first
// split. That choice is made over some 30 bins and a frame to each side, so two turns then sharpen
// its edges: a short frame finds where a hit begins and ends, and a long one gives back the
// partials that run through it. A turn shares each cell by what the parts already hold round it.
import { widened } from '../../core/span';
import { Cells, PlacedSound, stftOfSize } from '../../dsp/masking';
import type { Piece } from '../piece';
import { heldShares } from './first-split';

interface Turn {
  /** Of its frame to the transform's. */
  readonly ratio: number;
  /** The held part is averaged along this many frames to each side, and the struck across bins. */
  readonly frames: number;
  readonly bins: number;
  /** In favour of the struck part. */
  readonly bias: number;
}

/** Tuned on castanets and a snare drum under cello, piano, singing and an orchestra. */
const TURNS: readonly Turn[] = [
  { ratio: 1 / 8, frames: 15, bins: 2, bias: 0.72 },
  { ratio: 1, frames: 3, bins: 7, bias: 1.3 },
];

/** How far beyond a sample, in the transform's frames, some turns read. */
function reachOf(turns: readonly Turn[]): number {
  return turns.reduce((sum, { ratio, frames }) => sum + ratio * (1 + frames / 4), 0);
}

/** Levels are gains, and `size` is the transform's frame. The piece's margin is five of those. */
export async function rebalance(
  piece: Piece,
  size: number,
  tones: number,
  attacks: number,
): Promise<Float32Array[]> {
  const { channels, startSample, block } = piece;
  const firstStft = stftOfSize(size);
  const firstRun = firstStft.framesOver(widened(block, size * reachOf(TURNS)));
  const shares = await heldShares(piece, firstStft, firstRun);

  const sound = new PlacedSound(channels, startSample);
  const { contest, takeRoots } = sound.kernel.exports;
  const [held, struck] = [0, 1].map(() => channels.map(() => sound.spareChannel()));
  const splitBy = (whole: Cells, gains: number): void =>
    sound.channels.forEach((samples, channel) => {
      whole.synthesiseMasked(channel, gains, held[channel]);
      sound.mix(samples, 1, held[channel], -1, struck[channel]);
    });

  splitBy(new Cells(sound, firstStft, firstRun), sound.kernel.placeFloats(shares));
  TURNS.forEach(({ ratio, frames, bins, bias }, turn) => {
    const stft = stftOfSize(size * ratio);
    const run = stft.framesOver(widened(block, size * reachOf(TURNS.slice(turn + 1))), frames);
    const whole = new Cells(sound, stft, run);
    const parts = [held, struck].map((part) => new Cells(sound, stft, run, part).powers);
    for (const powers of parts) takeRoots(powers, whole.planeBytes);
    const gains = whole.blurred(parts[0], { frames, bins: 0 });
    contest(gains, whole.blurred(parts[1], { frames: 0, bins }), whole.planeBytes, bias, gains);
    splitBy(whole, gains);
  });

  channels.forEach((result, channel) => {
    sound.mix(held[channel], tones, struck[channel], attacks, held[channel]);
    result.set(sound.samplesAt(held[channel]));
  });
  return channels;
}
