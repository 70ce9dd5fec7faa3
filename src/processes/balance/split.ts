// Splits sound into what is held and what is struck. Like the adaptive λ of the picture it goes by
// mean magnitudes: a tone is compact in a long frame and a hit in a short one, and each is spread
// thin in the other's. So the two frames take turns to share every cell between the two parts.
import { range } from '../../core/numbers';
import { widened } from '../../core/span';
import { Cells, PlacedSound, stftOfSize } from '../../dsp/masking';
import type { Piece } from '../piece';

interface Turn {
  /** Of its frame to the long one. */
  readonly ratio: number;
  /** The held part is averaged along this many frames to each side, and the struck across bins. */
  readonly frames: number;
  readonly bins: number;
  /** In favour of the struck part. */
  readonly bias: number;
  /** 1 gives Wiener's gain, and 2 a harder choice. */
  readonly squarings: number;
}

/** Tuned on castanets and a snare drum under cello, piano, singing and an orchestra. */
const TURNS: readonly Turn[] = [
  { ratio: 1, frames: 1, bins: 7, bias: 1.14, squarings: 2 },
  { ratio: 1 / 8, frames: 15, bins: 1, bias: 1, squarings: 1 },
  { ratio: 1, frames: 1, bins: 7, bias: 1.4, squarings: 1 },
];

/** Levels are gains, and `size` is the long frame's. The piece's margin is five of those. */
export function rebalance(
  piece: Piece,
  size: number,
  tones: number,
  attacks: number,
): Float32Array[] {
  const { channels, startSample, block } = piece;
  const sound = new PlacedSound(channels, startSample);
  const { contest, takeRoots } = sound.kernel.exports;
  const [held, struck] = [0, 1].map(() => channels.map(() => sound.spareChannel()));

  TURNS.forEach(({ ratio, frames, bins, bias, squarings }, turn) => {
    const stft = stftOfSize(size * ratio);
    const laterReach = TURNS.slice(turn + 1).reduce(
      (sum, later) => sum + size * later.ratio * (1 + later.frames / 4),
      0,
    );
    const run = stft.framesOver(widened(block, laterReach), frames);
    const whole = new Cells(sound, stft, run);
    // At first, each part is taken to be all of the sound.
    const parts =
      turn === 0 ? [whole] : [held, struck].map((part) => new Cells(sound, stft, run, part));
    for (const { powers } of parts) takeRoots(powers, whole.planeBytes);
    const gains = whole.blurred(parts[0].powers, { frames, bins: 0 });
    const rival = whole.blurred((parts[1] ?? whole).powers, { frames: 0, bins });
    contest(gains, rival, whole.planeBytes, bias, squarings, gains);
    for (const channel of range(channels.length)) {
      whole.synthesiseMasked(channel, gains, held[channel]);
      sound.mix(sound.channels[channel], 1, held[channel], -1, struck[channel]);
    }
  });

  channels.forEach((result, channel) => {
    sound.mix(held[channel], tones, struck[channel], attacks, held[channel]);
    result.set(sound.samplesAt(held[channel]));
  });
  return channels;
}
