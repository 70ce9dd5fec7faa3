// The first split of Balance, read from the λ that the picture's `sparse` rule chooses in each cell.
import { recordingOf } from '../../audio/recording';
import { range } from '../../core/numbers';
import type { FrameRun, Stft } from '../../dsp/stft';
import type { AnalysisRequest } from '../../transform/analysis';
import { CpuAnalyser } from '../../transform/cpu/analyser';
import { planOf } from '../../transform/plan';
import { DEFAULT_ANALYSIS } from '../../transform/settings';
import type { Piece } from '../piece';

/** Unbiased, a hit under a loud note leaves λ at 0, and would stay in the held part for good. */
const BIAS = 1;
/** The struck share of a cell that chose the highest λ. Notes run through such cells too. */
const MOST_STRUCK = 0.5;

/**
 * The held share of each cell of a run, as a plane: 1 where λ is 0, and less as λ rises. Channels
 * vote by their power, since a silent one chooses a λ too.
 */
export async function heldShares(piece: Piece, stft: Stft, run: FrameRun): Promise<Float32Array> {
  const { size, hop, binCount, rowLength } = stft;
  const request: Omit<AnalysisRequest, 'channel'> = {
    ...DEFAULT_ANALYSIS,
    size,
    coupling: { kind: 'adaptive', rule: 'sparse', bias: BIAS },
    // A column is centred on each frame.
    startSample: run.startSample - piece.startSample + (size - hop) / 2,
    samplesPerColumn: hop,
    columns: run.count,
  };
  const recording = recordingOf(piece.channels, piece.sampleRate);
  const [votes, powers] = [0, 1].map(() => new Float64Array(run.count * rowLength));
  for (const channel of range(recording.channelCount)) {
    const { magnitudes, lambdas = [] } = await new CpuAnalyser().analyse(recording, {
      ...request,
      channel,
    });
    for (let frame = 0; frame < run.count; frame++) {
      for (let bin = 0; bin < binCount; bin++) {
        const cell = frame * binCount + bin;
        const power = magnitudes[cell] * magnitudes[cell];
        votes[frame * rowLength + bin] += power * lambdas[cell];
        powers[frame * rowLength + bin] += power;
      }
    }
  }
  const highest = 255 * Math.max(...planOf(request).layers.map(({ lambda }) => lambda));
  const shares = new Float32Array(votes.length);
  for (let cell = 0; cell < shares.length; cell++)
    shares[cell] = 1 - (MOST_STRUCK * votes[cell]) / (highest * (powers[cell] || 1));
  return shares;
}
