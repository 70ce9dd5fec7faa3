// Every process, one line each. The export's name is the library's.
export { cut } from './cut/definition';
export { insert } from './insert/definition';
export { trim } from './trim/definition';
export { filter } from './filter/definition';
export { normalise } from './normalise/definition';
export { resample } from './resample/definition';
export { channels } from './channels/definition';
export { fade } from './fade/definition';
export { denoise } from './denoise/definition';
export { dereverb } from './dereverb/definition';
export { balance } from './balance/definition';
export { encode } from './encode/definition';
export { rotate } from './rotate/definition';
export { declip } from './declip/definition';
export { decrackle } from './decrackle/definition';
export { dehum } from './dehum/definition';
export { declick } from './declick/definition';
