// Numbers that RFC 9639 gives to the kinds of subframe and of stereo.

export const CONSTANT: u32 = 0;
export const VERBATIM: u32 = 1;
/** Plus the order. */
export const FIXED: u32 = 8;
/** Plus the order less one. */
export const LINEAR: u32 = 32;

/** Channel codes below these are a count of independent channels, less one. */
export const LEFT_SIDE: u32 = 8;
export const SIDE_RIGHT: u32 = 9;
export const MID_SIDE: u32 = 10;

export function channelCountOf(channelCode: u32): u32 {
  return channelCode < LEFT_SIDE ? channelCode + 1 : 2;
}

/** A side channel is one bit deeper than the others. */
export function depthOf(channel: u32, channelCode: u32, bits: u32): u32 {
  return bits + u32(channelCode >= LEFT_SIDE && channel == u32(channelCode != SIDE_RIGHT));
}
