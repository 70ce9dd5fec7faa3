import binary from '../../kernels/levels.ts?wasm';
import { sharedKernel, type Routines } from '../dsp/kernel';

export const levelKernel =
  sharedKernel<Routines<'peakOf' | 'energyOf' | 'countFrom' | 'truePeaks' | 'ramp'>>(binary);
