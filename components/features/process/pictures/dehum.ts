import { svg, type SVGTemplateResult } from 'lit';
import { formatFrequency } from '../../../../src/core/quantities';
import { formatLevel } from '../../../../src/levels/levels';
import {
  HIGHEST_HZ,
  LOWEST_HZ,
  type Hum,
  type HumLine,
} from '../../../../src/processes/dehum/findings';
import { chart, CHART_HEIGHT, CHART_WIDTH } from '../chart';
import type { ProcessPicture } from '../picture';

const [RANGE_DB, GRID_DB] = [80, 20];
const TICKS = { '50': 50, '200': 200, '1k': 1000, '3k': 3000, '10 kHz': 10_000 };

/** Each line that was found, by frequency and level. Those that the settings leave are grey. */
const picture: ProcessPicture<{ upTo?: number; harmonicsOnly: boolean }, Hum> = ({ decision }) => {
  if (!decision) return undefined;
  const { family, others } = decision.findings;
  const { upTo = Infinity, harmonicsOnly } = decision.settings;
  const harmonics = family?.lines ?? [];
  if (harmonics.length + others.length === 0) return undefined;
  const loudestDb = Math.max(...[...harmonics, ...others].map(({ levelDb }) => levelDb));
  const topDb = 10 * Math.ceil(loudestDb / 10 + 0.3);
  const highestHz = Math.min(HIGHEST_HZ, decision.shape.sampleRate / 2);
  const shareOf = (hz: number): number =>
    Math.log(hz / LOWEST_HZ) / Math.log(highestHz / LOWEST_HZ);
  const yOf = (db: number): number =>
    Math.min(CHART_HEIGHT - 2, (CHART_HEIGHT * (topDb - db)) / RANGE_DB);
  const stem = ({ hz, levelDb }: HumLine, colour: string, isLeft = false): SVGTemplateResult =>
    svg`<path d="M${CHART_WIDTH * shareOf(hz)} ${CHART_HEIGHT}V${yOf(levelDb)}" stroke-width="1.2"
      stroke=${isLeft || hz > upTo ? '#565d6b' : colour}><title>${formatFrequency(hz)}, ${formatLevel(levelDb, 'dB')}</title></path>`;
  const grid = [1, 2, 3].map((row) => {
    const db = topDb - row * GRID_DB;
    return svg`<path d="M0 ${yOf(db)}h${CHART_WIDTH}" stroke="var(--line)" />
      <text x=${CHART_WIDTH - 3} y=${yOf(db) - 2} text-anchor="end">${`${db} dB`.replace('-', '−')}</text>`;
  });
  return chart(
    'The lines that were found: harmonics of the hum in orange, and others in blue',
    [
      grid,
      harmonics.map((line) => stem(line, 'var(--accent)')),
      others.map((line) => stem(line, 'var(--selection)', harmonicsOnly)),
    ],
    Object.entries(TICKS).flatMap(([text, hz]) =>
      hz < highestHz ? [[shareOf(hz), text] as const] : [],
    ),
  );
};

export default picture;
