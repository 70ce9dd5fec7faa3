// The one loader of WebAssembly: a file of `kernels/`, with scratch memory that grows as needed.

const PAGE_BYTES = 65536;
/** A cache line, which also aligns every vector. */
const ALIGNMENT = 64;

const compiled = new WeakMap<Uint8Array, WebAssembly.Module>();

/** Exports that take numbers and addresses, and are described where the kernel defines them. */
export type Routines<Name extends string> = Readonly<
  Record<Name, (...parameters: number[]) => number>
>;

/**
 * An instance with memory of its own, which serves one request at a time: `reset`, reserve and
 * place the arrays, call `exports` with their addresses, and copy the results out.
 */
export class Kernel<Exports = unknown> {
  readonly exports: Exports;
  private readonly memory: WebAssembly.Memory;
  private buffer: ArrayBuffer;
  private kept: number;
  private used: number;

  constructor(binary: Uint8Array<ArrayBuffer>) {
    const module = compiled.get(binary) ?? new WebAssembly.Module(binary);
    compiled.set(binary, module);
    const { exports } = new WebAssembly.Instance(module);
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.buffer = this.memory.buffer;
    // The pages that it starts with hold its own constants.
    this.kept = this.used = this.buffer.byteLength;
  }

  /** Spares all that is reserved so far, such as tables, from `reset`. */
  keep(): void {
    this.kept = this.used;
  }

  /** Frees what was reserved since `keep`. */
  reset(): this {
    this.used = this.kept;
    return this;
  }

  /** The address of some bytes, whose content is left from earlier use. */
  reserve(bytes: number): number {
    const address = ALIGNMENT * Math.ceil(this.used / ALIGNMENT);
    this.used = address + bytes;
    if (this.used > this.current().byteLength) {
      this.memory.grow(Math.ceil((this.used - this.buffer.byteLength) / PAGE_BYTES));
    }
    return address;
  }

  zeros(bytes: number): number {
    const address = this.reserve(bytes);
    this.bytes(address, bytes).fill(0);
    return address;
  }

  /** The address of a copy of the array's bytes. */
  place({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.reserve(byteLength);
    this.bytes(address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
    return address;
  }

  /** The address of a float32 copy of the values. */
  placeFloats(values: ArrayLike<number>): number {
    const address = this.reserve(4 * values.length);
    this.floats(address, values.length).set(values);
    return address;
  }

  /** The address of a float64 copy of the values. */
  placeDoubles(values: ArrayLike<number>): number {
    const address = this.reserve(8 * values.length);
    this.doubles(address, values.length).set(values);
    return address;
  }

  /** Like `doubles` and `bytes`, a view that holds until the memory grows. */
  floats(address: number, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.current(), address, count);
  }

  doubles(address: number, count: number): Float64Array<ArrayBuffer> {
    return new Float64Array(this.current(), address, count);
  }

  bytes(address: number, count: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.current(), address, count);
  }

  /** Growth empties the old buffer. Asking the memory for its buffer every time is slow. */
  private current(): ArrayBuffer {
    if (this.buffer.byteLength === 0) this.buffer = this.memory.buffer;
    return this.buffer;
  }
}

/** A function that gives this thread's instance, reset. It is made when first asked for. */
export function sharedKernel<Exports>(binary: Uint8Array<ArrayBuffer>): () => Kernel<Exports> {
  let kernel: Kernel<Exports> | undefined;
  return () => (kernel ??= new Kernel<Exports>(binary)).reset();
}
