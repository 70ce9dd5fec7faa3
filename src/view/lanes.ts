import { clamp } from '../core/numbers';

/** One channel's strip of a picture. */
export interface Lane {
  readonly channel: number;
  readonly top: number;
  readonly height: number;
}

const GAP = 2;

/** Stacks channels in equal strips of whole pixels. */
export function lanesOf(channels: readonly number[], height: number): Lane[] {
  const each = Math.max(1, Math.floor((height + GAP) / channels.length) - GAP);
  return channels.map((channel, index) => ({ channel, top: index * (each + GAP), height: each }));
}

/** The lanes of a height in CSS pixels, in the pixels of a canvas with `pixelRatio` to each. */
export function canvasLanes(
  channels: readonly number[],
  height: number,
  pixelRatio: number,
): Lane[] {
  const toCanvas = (y: number): number =>
    Math.round((y * Math.round(height * pixelRatio)) / height);
  return lanesOf(channels, height).map((lane) => ({
    channel: lane.channel,
    top: toCanvas(lane.top),
    height: toCanvas(lane.top + lane.height) - toCanvas(lane.top),
  }));
}

/** The lane at a height, or the nearest. */
export function laneAt(lanes: readonly Lane[], y: number): Lane {
  return lanes[clamp(Math.floor(y / (lanes[0].height + GAP)), 0, lanes.length - 1)];
}

export function channelName(channel: number, channelCount: number): string {
  return channelCount === 2 ? 'LR'[channel] : String(channel + 1);
}
