// Real gains on short-time spectra. A plane has one row of floats a frame. See src/dsp/masking.ts.
export { analyse, synthesise } from '../fourier/stft';
export { addMaskedAnalysis, analyseWithPowers, mask, mix, synthesiseMasked } from './frames';
export { average, blur, regrid, scaleRows } from './planes';
export { contest, limit, takeRoots, wiener } from './ratios';
export { shareOut, shrink } from './shrinkage';
