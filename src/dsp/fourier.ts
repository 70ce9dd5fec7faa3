// Float64 transforms of any length in O(N log N): mixed radices, or else Bluestein's algorithm.
// Unlike `Fft` they need no plan, which suits long transforms whose lengths never come again.
import binary from '../../kernels/fourier/transforms.ts?wasm';

type Transform = (values: number, size: number, free: number) => void;

interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly dft: Transform;
  readonly dct4: Transform;
  fastLength(least: number): number;
  heapStart(): number;
  reserve(address: number, complexCount: number): number;
}

let loaded: Kernel | undefined;

function kernel(): Kernel {
  loaded ??= new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernel;
  return loaded;
}

/** The first of 4, 5, 6 or 7 times a power of two from `least` on: under a quarter more. */
export function fastLength(least: number): number {
  return kernel().fastLength(least);
}

/** X[k] = Σ x[n]·e^(−2πi·nk/N), in place. Re and im are interleaved. */
export function dft(values: Float64Array): void {
  inPlace(kernel().dft, values, values.length / 2);
}

/**
 * The orthonormal DCT-IV, X[k] = √(2/N) · Σ x[n]·cos(π(n + ½)(k + ½)/N), in place. It is its own
 * inverse.
 */
export function dct4(values: Float64Array): void {
  inPlace(kernel().dct4, values, values.length);
}

function inPlace(transform: Transform, values: Float64Array, size: number): void {
  if (size === 0) return;
  const { memory, heapStart, reserve } = kernel();
  const start = heapStart();
  const free = reserve(start, Math.ceil(values.length / 2));
  // A view lasts only until the memory grows.
  const view = (): Float64Array => new Float64Array(memory.buffer, start, values.length);
  view().set(values);
  transform(start, size, free);
  values.set(view());
}
