import binary from '../../../kernels/resample.ts?wasm';
import { lengthOf, type Span } from '../../core/span';
import { sharedKernel, type Routines } from '../kernel';
import { windowedSinc } from '../sinc';
import { placeOf, REJECTION_DB, type Conversion } from './conversion';

/** For each sample of the lower rate. Cubic interpolation between so many errs by −160 dB. */
const TABLE_ROWS = 128;

interface Table {
  readonly key: string;
  readonly rowsPerSample: number;
  readonly taps: Float32Array;
}

const resampleKernel = sharedKernel<Routines<'resample'>>(binary);
let lastTable: Table | undefined;

function tableFor({ up, down, cutoff, radius }: Conversion): Table {
  const key = `${up}/${down}`;
  if (lastTable?.key === key) return lastTable;
  const rowsPerSample = Math.ceil(TABLE_ROWS * Math.min(1, up / down));
  const response = windowedSinc(cutoff, radius, REJECTION_DB);
  const taps = new Float32Array((rowsPerSample + 3) * 2 * radius).map((_, index) => {
    const [row, tap] = [Math.floor(index / (2 * radius)), index % (2 * radius)];
    return response(tap - radius + 1 - (row - 1) / rowsPerSample);
  });
  return (lastTable = { key, rowsPerSample, taps });
}

/** A span of the output, from the samples of its `inputSpan`. */
export function resampleSpan(
  samples: Float32Array,
  conversion: Conversion,
  span: Span,
): Float32Array {
  const { up, down, radius } = conversion;
  const { rowsPerSample, taps } = tableFor(conversion);
  const { phase } = placeOf(conversion, span.startSample);
  const count = lengthOf(span);
  const kernel = resampleKernel();
  const [output, input] = [kernel.reserve(4 * count), kernel.placeFloats(samples)];
  const filter = [kernel.placeFloats(taps), rowsPerSample, 2 * radius, kernel.reserve(8 * radius)];
  kernel.exports.resample(output, count, input, up, down, phase, ...filter);
  return kernel.floats(output, count).slice();
}
