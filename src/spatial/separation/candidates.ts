// AuxIVA's outputs, and the tests that tell a source from an output that only looks like one.
import { range } from '../../core/numbers';
import { mixRows } from '../../dsp/rows';
import { dot } from '../../dsp/statistics';
import { realGains } from '../../dsp/complex';
import { degreesBetween } from '../harmonics';
import { powersOf } from '../../dsp/spectra';
import { sumOf } from '../../dsp/vectors';
import type { Bins, IvaSource } from './aux-iva';
import type { Sighting } from './segment';
import { locateColumns } from './columns';
import { echoScores, independenceOf } from './echoes';
import { NARROW_BAND } from './ica-sources';

const SAME_DIRECTION_DEGREES = 15;
/** An output with a higher echo score is the others' reverberation. Less will do if it is quiet. */
const ECHO_LIMIT = { score: 0.55, lessPerDb: 0.03 };

export interface Candidate extends IvaSource, Sighting {
  readonly echoScore: number;
}

function channelPowers({ columns, energies }: IvaSource): number[] {
  return range(columns[0].length / 2).map((channel) => {
    const gains = columns.map((column) => column[2 * channel] ** 2 + column[2 * channel + 1] ** 2);
    return dot(gains, energies);
  });
}

export function candidatesOf(
  sources: readonly IvaSource[],
  bins: Bins,
  isAmbisonic: boolean,
): Candidate[] {
  const binPowers = bins.map(({ values }, bin) => {
    const outputs = mixRows(realGains(sources.map(({ filters }) => filters[bin])), values);
    const gains = sources.map(({ columns }) => dot(columns[bin], columns[bin]));
    return powersOf(outputs, gains);
  });
  const isAccurate = bins.map(({ hz }) => hz >= NARROW_BAND.lowHz && hz <= NARROW_BAND.highHz);
  return echoScores(binPowers).map((echoScore, index) => {
    const source = sources[index];
    const found = {
      ...source,
      powers: channelPowers(source),
      signature: source.columns,
      echoScore,
    };
    if (!isAmbisonic) return { ...found, confidence: independenceOf(echoScore) };
    const { direction, correlation } = locateColumns(
      source.columns.filter((_, bin) => isAccurate[bin]),
    );
    return { ...found, direction, confidence: correlation };
  });
}

export function isNear({ direction }: Sighting, other: Pick<Sighting, 'direction'>): boolean {
  if (!direction || !other.direction) return false;
  return degreesBetween(direction, other.direction) < SAME_DIRECTION_DEGREES;
}

/** The weakest output that is a louder one over again, or reverberation, or mere residue. */
export function weakestImpostor(
  candidates: readonly Candidate[],
  isAttested: (candidate: Candidate) => boolean,
): Candidate | undefined {
  const ranked = candidates.toSorted((a, b) => sumOf(b.powers) - sumOf(a.powers));
  return ranked.findLast((candidate, rank) => {
    if (ranked.slice(0, rank).some((stronger) => isNear(candidate, stronger))) return true;
    if (rank === 0 || isAttested(candidate)) return false;
    const dbDown = 10 * Math.log10(sumOf(ranked[0].powers) / sumOf(candidate.powers));
    return candidate.echoScore > ECHO_LIMIT.score - ECHO_LIMIT.lessPerDb * dbDown;
  });
}
