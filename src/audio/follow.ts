// A source file as cuts and other moves leave it: its samples, markers, loops and clock.
import { clamp, range } from '../core/numbers';
import { intersection, lengthOf, shifted, type Span } from '../core/span';
import type { AudioFile, Marker } from './audio-file';
import { readBytes, type Bytes } from './bytes';
import type { Lineage } from './origin';
import { sizeOf } from './pcm/formats';
import { shapeOf, type RecordingShape } from './recording';
import { composed, identityMap, inverted, isSameMap, mappedSpan, passagesIn } from './time-map';
import { splicedMap, type TimeMap } from './time-map';

/** A point that was removed goes. A region keeps what is left of it. */
export function followedMarkers(markers: readonly Marker[], map: TimeMap): Marker[] {
  const last = map.at(-1);
  return markers.flatMap((marker) => {
    const { sample, length } = marker;
    const span = mappedSpan(map, { startSample: sample, endSample: sample + (length ?? 1) });
    // A point may stand just after the last sample.
    if (!span && !length && sample === last?.from.endSample)
      return [{ ...marker, sample: last.to.endSample }];
    if (!span) return [];
    return [{ ...marker, sample: span.startSample, ...(length && { length: lengthOf(span) }) }];
  });
}

/** The source's bytes in the edited order, with zeros where nothing of it lies. */
function rearranged(source: AudioFile, lineage: Lineage, from: number, to: number): Bytes {
  const { timeMap, channelMap } = lineage;
  const size = sizeOf(source.pcm.format);
  const [sourceFrame, frame] = [size * source.channelCount, size * channelMap.length];
  const isInOrder = frame === sourceFrame && channelMap.every((old, channel) => old === channel);

  function pickChannels(frames: Uint8Array): Uint8Array {
    const picked = new Uint8Array((frames.length / sourceFrame) * frame);
    for (let at = 0, start = 0; at < picked.length; start += sourceFrame) {
      for (const channel of channelMap)
        for (let byte = 0; byte < size; byte++)
          picked[at++] = frames[start + channel * size + byte];
    }
    return picked;
  }

  return {
    size: to - from,
    slice(start = 0, end = to - from) {
      const first = clamp(from + start, from, to);
      return rearranged(source, lineage, first, clamp(from + end, first, to));
    },
    async arrayBuffer() {
      const span = { startSample: Math.floor(from / frame), endSample: Math.ceil(to / frame) };
      const bytes = new Uint8Array(lengthOf(span) * frame);
      for (const { from: here, to: there } of passagesIn(inverted(timeMap), span)) {
        if (lengthOf(here) !== lengthOf(there)) continue;
        const start = there.startSample * sourceFrame;
        const frames = await readBytes(source.pcm.bytes, start, lengthOf(there) * sourceFrame);
        const at = (here.startSample - span.startSample) * frame;
        bytes.set(isInOrder ? frames : pickChannels(frames), at);
      }
      const skipped = from - span.startSample * frame;
      return bytes.length === to - from
        ? bytes.buffer
        : bytes.buffer.slice(skipped, skipped + to - from);
    },
  };
}

/** The file that an edited recording would be, were its changed samples left out of account. */
export function followedFile(
  source: AudioFile,
  shape: RecordingShape,
  lineage: Lineage,
): AudioFile {
  const { timeMap, channelMap, markers, layout } = lineage;
  const isInPlace =
    shape.frameCount === source.frameCount &&
    shape.sampleRate === source.sampleRate &&
    isSameMap(timeMap, identityMap(source.frameCount));
  const keepsChannels =
    channelMap.length === source.channelCount && channelMap.every((old, at) => old === at);
  const keepsMarkers = isInPlace && JSON.stringify(markers) === JSON.stringify(source.markers);
  const moved = { timeMap, fromRate: source.sampleRate };
  const metadata = keepsMarkers ? source.metadata : { ...source.metadata, moved };
  const size = shape.frameCount * shape.channelCount * sizeOf(source.pcm.format);
  const bytes =
    isInPlace && keepsChannels ? source.pcm.bytes : rearranged(source, lineage, 0, size);
  return { ...source, ...shapeOf(shape), markers, layout, metadata, pcm: { ...source.pcm, bytes } };
}

/** The lineage of a file's own sound. */
export function unedited({ frameCount, channelCount, markers, layout }: AudioFile): Lineage {
  const [timeMap, channelMap] = [identityMap(frameCount), range(channelCount)];
  return { timeMap, channelMap, changed: [], markers, layout };
}

/** The lineage of a span of the recording. */
export function excerptLineage(lineage: Lineage, span: Span): Lineage {
  const map = splicedMap([span]);
  const changed = lineage.changed.flatMap((one) => intersection(one, span) ?? []);
  // A point at the span's end belongs to what follows.
  const markers = lineage.markers.filter(({ sample }) => sample < span.endSample);
  return {
    ...lineage,
    timeMap: composed(lineage.timeMap, map),
    changed: changed.map((one) => shifted(one, -span.startSample)),
    markers: followedMarkers(markers, map),
  };
}
