import binary from '../../../kernels/pcm.ts?wasm';
import { sharedKernel, type Routines } from '../../dsp/kernel';

export const pcmKernel =
  sharedKernel<Routines<'unpackIntegers' | 'unpackFloats' | 'isAllFinite' | 'packIntegers'>>(
    binary,
  );

/** Samples go through the kernel in pieces that stay in the processor's cache. */
export const PIECE_BYTES = 1 << 16;
