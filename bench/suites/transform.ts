// The analysis beside the same numbers made by one FFT a column and layer.
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import type { AnalysisRequest } from '../../src/transform/analysis';
import { CpuAnalyser } from '../../src/transform/cpu/analyser';
import { DEFAULT_ANALYSIS } from '../../src/transform/settings';
import { openModulePage } from '../../tests/support/browser';
import { medianMs, ms, sideBySideMs, times, type Row } from '../measure';
import {
  fftJs,
  peerPicture,
  pffft,
  SAMPLES,
  SINGLE_FRAME,
  tilesOf,
  type PeerFft,
} from '../peers/stft';

const recording = recordingOf([SAMPLES], 48000);
const analyser = new CpuAnalyser();

function burinPicture(request: AnalysisRequest, tileColumns?: number): () => Promise<void> {
  return async () => {
    for (const tile of tilesOf(request, tileColumns)) await analyser.analyse(recording, tile);
  };
}

function burinMs(request: AnalysisRequest, tileColumns?: number): Promise<number> {
  return medianMs(burinPicture(request, tileColumns));
}

function compared(work: string, burin: number, name: string, peer: number): Row {
  return { work, burin: ms(burin), peer: `${name}: ${ms(peer)}`, result: times(peer / burin) };
}

function sparseView(samplesPerColumn: number, columns: number): AnalysisRequest {
  return { ...DEFAULT_ANALYSIS, channel: 0, startSample: 8192, samplesPerColumn, columns };
}

export default async function* (): AsyncGenerator<Row> {
  const work = 'Single-frame matrix, N = 4096';
  const singleFrame = async (name: string, fft: PeerFft): Promise<Row> => {
    const pictures = [burinPicture(SINGLE_FRAME), peerPicture(fft, SINGLE_FRAME, [0.5])];
    const [burin, peer] = await sideBySideMs(pictures);
    return compared(`${work}, CPU`, burin, name, peer);
  };
  yield await singleFrame('fft.js', fftJs());

  const close = sparseView(1, 1024);
  const lambdas = range(10).map((layer) => layer / 10);
  const tenLayers = peerPicture(fftJs(), close, lambdas);
  const [sparse, layers] = await sideBySideMs([burinPicture(close), tenLayers], 5);
  yield compared(
    'Ten-layer sparse view, 1,024 columns, CPU',
    sparse,
    'fft.js, layers only',
    layers,
  );
  // Last, because a second kind of array slows the loop that the peers share.
  yield await singleFrame('pffft SIMD', await pffft());

  for (const zoom of [4, 32, 128, 512, 4096]) {
    const draft = await burinMs({ ...sparseView(4 * zoom, 700), draft: true }, 32);
    const exact = await burinMs(sparseView(zoom, 2800));
    yield {
      work: `Sparse view, 2,800 columns of ${zoom} samples, CPU`,
      burin: `${ms(exact)}, draft ${ms(draft)}`,
    };
  }
  const minute = await burinMs(sparseView(2 ** 17, Math.round((60 * 48000) / 2 ** 17)));
  yield { work: 'A minute of one channel zoomed right out, CPU', burin: ms(minute) };

  const browser = await openModulePage();
  try {
    const { burin, peer } = await browser.call('/bench/pages/transform.ts', 'singleFrame');
    yield compared(`${work}, WebGPU on SwiftShader`, burin, 'fft.js, same browser', peer);
  } finally {
    await browser.close();
  }
}
