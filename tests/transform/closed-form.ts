// The transform by its definition as a windowed DFT, in float64. It shares no code with the engines.
import FFT from 'fft.js';

function windowOf({ size, passes, singleFrameOrigin }, lambda) {
  const alpha = (size / 16) ** -lambda;
  const window = Array.from({ length: size }, (_, n) => {
    const angle = (2 * Math.PI * (n - size / 2)) / size;
    const pass = alpha ** 2 / (1 - 2 * (1 - alpha) * Math.cos(angle) + (1 - alpha) ** 2);
    return pass ** passes * (singleFrameOrigin === undefined ? Math.cos(angle / 2) ** 2 : 1);
  });
  // A Hann window has the norm √(3·size/8), and gives a sine the magnitude size/4.
  const gain = Math.sqrt((3 * size) / 8) / (size / 4) / Math.hypot(...window);
  return window.map((value) => value * gain);
}

/** The magnitudes at `columns` consecutive samples, column after column. */
export function closedForm(samples, request, lambda = request.coupling.lambda) {
  const { size, startSample, columns, singleFrameOrigin: origin } = request;
  const window = windowOf(request, lambda);
  const fft = new FFT(size);
  const spectrum = fft.createComplexArray();
  const bins = size / 2 + 1;
  const magnitudes = new Float64Array(columns * bins);
  for (let column = 0; column < columns; column++) {
    const centre = startSample + column;
    const frameStart = origin + size * Math.floor((centre - origin) / size);
    const frame = window.map((weight, n) => {
      const at = centre + n - size / 2;
      const wrapped = frameStart + ((at - frameStart + size) % size);
      return weight * (samples[origin === undefined ? at : wrapped] ?? 0);
    });
    fft.realTransform(spectrum, frame);
    for (let bin = 0; bin < bins; bin++)
      magnitudes[column * bins + bin] = Math.hypot(spectrum[2 * bin], spectrum[2 * bin + 1]);
  }
  return magnitudes;
}

/** The largest difference, in dB against the expected picture's peak. */
export function errorDb(expected, actual) {
  if (expected.length !== actual.length) return Infinity;
  let [peak, error] = [0, 0];
  expected.forEach((value, index) => {
    peak = Math.max(peak, value);
    error = Math.max(error, Math.abs(value - actual[index]));
  });
  return 20 * Math.log10(error / peak);
}
