import { dbToGain } from '../../core/numbers';
import { defineProcess } from '../../flow/process';
import { frameSizeOf } from '../../transform/settings';
import { pieceStep } from '../piece';

const MARGIN_FRAMES = 5;
const BLOCK_FRAMES = 32;

const level = { type: 'number', unit: 'dB', least: -100, most: 24, step: 0.5, default: 0 } as const;

export const balance = defineProcess({
  name: 'balance',
  title: 'Balance',
  group: 'Tone',
  help: 'set the level of what is held and of what is struck',
  scope: 'sound',
  parameters: {
    tones: { ...level, label: 'Tones', help: 'the gain of what is held, such as notes and vowels' },
    attacks: {
      ...level,
      label: 'Attacks',
      help: 'the gain of what is struck, such as drums, plucks and consonants',
    },
  },
  suggested: { attacks: -6 },
  presets: {
    Softer: { tones: 0, attacks: -9 },
    Crisper: { tones: -3, attacks: 3 },
    'Tones only': { tones: 0, attacks: -100 },
    'Attacks only': { tones: -100, attacks: 0 },
  },

  step(decision) {
    const { settings, shape } = decision;
    if (settings.tones === 0 && settings.attacks === 0) return { shape };
    const size = frameSizeOf('auto', shape.sampleRate);
    const layout = { margin: MARGIN_FRAMES * size, blockLength: BLOCK_FRAMES * size };
    const [tones, attacks] = [settings.tones, settings.attacks].map(dbToGain);
    return pieceStep(decision, layout, async (piece) =>
      (await import('./split')).rebalance(piece, size, tones, attacks),
    );
  },

  describe: ({ tones, attacks }) =>
    `Balance: tones ${tones} dB, attacks ${attacks} dB`.replaceAll('-', '−'),
});
