export { magnitude, power, root, smooth } from './layer';
export { follow, loudest, toBytes, unzip, whiten } from './rules';
export { blend, meanLambda, measure, roughness, weigh } from './sparse';
export { addPower, prepare, transform, turn } from './spectrum';

/** The first byte that the kernels' own constants leave free. */
export function firstFreeByte(): usize {
  return __heap_base;
}
