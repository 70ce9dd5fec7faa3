export { magnitude, power, root, smooth } from './layer';
export { toBytes, toRows, unzip, zip } from './layout';
export { follow, loudest, whiten } from './rules';
export { blend, meanLambda, measure, roughness, weigh } from './sparse';
export { addPower, prepare, transform, turn } from './spectrum';
