import binary from '../../../kernels/analysis/index.ts?wasm';
import { twiddleTable } from '../twiddles';

/** The columns that one vector holds. */
export const LANES = 4;
export const VECTOR_BYTES = 16;
const PAGE_BYTES = 65536;

type KernelName =
  | ('prepare' | 'transform' | 'turn' | 'addPower')
  | ('smooth' | 'power' | 'magnitude' | 'root')
  | ('loudest' | 'whiten' | 'follow' | 'unzip' | 'toBytes')
  | ('measure' | 'roughness' | 'weigh' | 'blend' | 'meanLambda');

/** The exports of kernels/analysis, where their parameters are described. */
type Kernels = Readonly<Record<KernelName, (...parameters: number[]) => void>> & {
  readonly memory: WebAssembly.Memory;
  firstFreeByte(): number;
};

let compiled: WebAssembly.Module | undefined;

/** The kernels at one frame size, with memory that serves one request at a time. */
export class Workspace {
  readonly kernels: Kernels;
  /** The offset of a plane's last bin. A plane holds one value a bin for each lane. */
  readonly last: number;
  readonly planeBytes: number;
  private readonly kept: number;
  private used: number;

  constructor(readonly size: number) {
    compiled ??= new WebAssembly.Module(binary);
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    this.last = (size / 2) * VECTOR_BYTES;
    this.planeBytes = this.last + 4 * VECTOR_BYTES;
    this.used = this.kernels.firstFreeByte();
    this.kernels.prepare(size, this.place(twiddleTable(size)), this.planes(2));
    this.kept = this.used;
  }

  /** Frees all that the last request reserved. */
  reset(): void {
    this.used = this.kept;
  }

  /** The address of some bytes, whose content is left from earlier use. */
  reserve(bytes: number): number {
    const address = 64 * Math.ceil(this.used / 64);
    this.used = address + bytes;
    const { memory } = this.kernels;
    const missing = this.used - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  planes(count: number): number {
    return this.reserve(count * this.planeBytes);
  }

  place(values: Float32Array): number {
    const address = this.reserve(values.byteLength);
    this.floats(address, values.length).set(values);
    return address;
  }

  /** A view that holds until more memory is reserved. */
  floats(address: number, count: number): Float32Array {
    return new Float32Array(this.kernels.memory.buffer, address, count);
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.kernels.memory.buffer, address, count);
  }

  clearPlane(address: number): void {
    this.bytes(address, this.planeBytes).fill(0);
  }
}
