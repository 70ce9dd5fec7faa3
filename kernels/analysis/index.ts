export { addNear, advance, estimateNext, gather, offset, phase, toShares } from './angles';
export { magnitude, power, root, smooth } from './layer';
export { linesToRows, toBytes, toRows, unzip, zip } from './layout';
export { follow, loudest, whiten } from './rules';
export { blend, meanLambda, measure, roughness, weigh } from './sparse';
export { addPower, prepare, transform, turn } from './spectrum';
