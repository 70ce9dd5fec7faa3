import { svg } from 'lit';
import { gainToDb } from '../../../../src/core/numbers';
import { formatLevel } from '../../../../src/levels/levels';
import type { Clipping } from '../../../../src/processes/declip/findings';
import { chart, CHART_HEIGHT, CHART_WIDTH } from '../chart';
import type { ProcessPicture } from '../picture';

/** The bars leave this much of the width free at each end, where the piles of clipping stand. */
const INSET = 0.05;

/** The histogram of the samples, on a scale of ratios, with the clipping levels. */
const picture: ProcessPicture<unknown, Clipping> = ({ decision }) => {
  if (!decision?.findings.peak) return undefined;
  const { bars, peak, levels } = decision.findings;
  const xOf = (value: number): number => CHART_WIDTH * (0.5 + ((0.5 - INSET) * value) / peak);
  const edgeOf = (bar: number): number => peak * ((2 * bar) / bars.length - 1);
  const lows = levels.flatMap(({ low }) => low ?? []);
  const highs = levels.flatMap(({ high }) => high ?? []);
  const tallest = Math.log1p(Math.max(1, ...bars));
  const columns = bars.map((count, bar) => {
    const [from, to] = [edgeOf(bar), edgeOf(bar + 1)];
    const isClipped = from <= Math.max(...lows) || to > Math.min(...highs);
    const height = ((CHART_HEIGHT - 6) * Math.log1p(count)) / tallest;
    return svg`<rect x=${xOf(from)} y=${CHART_HEIGHT - height} width=${xOf(to) - xOf(from)} height=${height}
      shape-rendering="crispEdges" fill=${isClipped ? 'var(--danger)' : '#7fb2d9'} />`;
  });
  const marks = [...new Set([...lows, ...highs])].map(
    (level) =>
      svg`<path d="M${xOf(level)} 0v${CHART_HEIGHT}" stroke="var(--danger)" stroke-dasharray="2 3" />`,
  );
  const end = formatLevel(gainToDb(peak), 'dB');
  return chart(
    'How often each sample value occurs. Clipping piles up at the ends, in red.',
    [columns, marks],
    [
      [0, `Troughs, ${end}`],
      [0.5, '0'],
      [1, `Crests, ${end}`],
    ],
  );
};

export default picture;
