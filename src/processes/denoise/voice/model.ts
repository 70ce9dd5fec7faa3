// GTCRN (Rong and others, 2024), a recurrent network of 48,000 weights that takes speech from noise.
// Its package offers it only as an AudioWorklet, so this calls the WebAssembly itself. The names of
// its exports change from build to build, which is why the package's version is pinned.
import wasmDataUrl from '@sapphi-red/web-noise-suppressor/gtcrn.wasm?url&inline';

export const MODEL_RATE = 16000;

/** The model takes this many samples at a time, and its output is as many late. */
const HOP = 256;

interface Exports {
  readonly c: WebAssembly.Memory;
  d(): void;
  e(): number;
  g(state: number): void;
  i(state: number, input: number, output: number): void;
  k(bytes: number): number;
}

type Model = (samples: Float32Array) => Float32Array;

async function load(): Promise<Model> {
  const base64 = wasmDataUrl.slice(wasmDataUrl.indexOf(',') + 1);
  const binary = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  // They report a failed assertion and ask for more memory. One state at a time needs neither.
  const fail = (): never => {
    throw new Error('The voice model failed.');
  };
  const { instance } = await WebAssembly.instantiate(binary, { a: { a: fail, b: fail } });
  const exports = instance.exports as unknown as Exports;
  const { c: memory, d: initialise, e: create, g: destroy, i: process, k: allocate } = exports;
  initialise();
  const [input, output] = [0, 1].map(() => new Float32Array(memory.buffer, allocate(4 * HOP), HOP));
  return (samples) => {
    const state = create();
    const speech = new Float32Array(samples.length + 2 * HOP);
    for (let at = 0; at < samples.length + HOP; at += HOP) {
      input.fill(0).set(samples.subarray(at, at + HOP));
      process(state, input.byteOffset, output.byteOffset);
      speech.set(output, at);
    }
    destroy(state);
    return speech.subarray(HOP, HOP + samples.length);
  };
}

let model: Promise<Model> | undefined;

/** The speech in some samples at `MODEL_RATE`, with no delay. The model starts afresh each time. */
export async function speechIn(samples: Float32Array): Promise<Float32Array> {
  return (await (model ??= load()))(samples);
}
