// Markers are a `cue ` chunk of positions, with labels and lengths in a `LIST` of type `adtl`.
import type { Marker } from '../audio-file';
import { bytesOfCode, codeAt, joined, littleEndian, readBytes, textOf, viewOf } from '../bytes';
import type { ByteArray } from '../bytes';
import { bodyOf, type Chunk } from '../containers/chunks';

const CUE_SIZE = 24;

async function annotationsOf(chunks: readonly Chunk[]): Promise<Uint8Array | undefined> {
  for (const chunk of chunks) {
    if (chunk.id === 'LIST' && codeAt(await readBytes(chunk.body, 0, 4), 0) === 'adtl') {
      return bodyOf([chunk], 'LIST');
    }
  }
}

export async function readMarkers(chunks: readonly Chunk[], little: boolean): Promise<Marker[]> {
  const cues = await bodyOf(chunks, 'cue ');
  if (!cues || cues.length < 4) return [];
  const markers = new Map<number, Marker>();
  const cueView = viewOf(cues);
  const end = Math.min(cues.length, 4 + cueView.getUint32(0, little) * CUE_SIZE);
  for (let at = 4; at + CUE_SIZE <= end; at += CUE_SIZE) {
    const sample = cueView.getUint32(at + 20, little) || cueView.getUint32(at + 4, little);
    markers.set(cueView.getUint32(at, little), { sample, label: '' });
  }

  const list = (await annotationsOf(chunks)) ?? new Uint8Array();
  const view = viewOf(list);
  for (let at = 4; at + 12 <= list.length;) {
    const [id, size] = [codeAt(list, at), view.getUint32(at + 4, little)];
    const cueId = view.getUint32(at + 8, little);
    const body = list.subarray(at + 12, at + 8 + size);
    const marker = markers.get(cueId);
    if (marker && (id === 'labl' || (id === 'note' && !marker.label))) {
      markers.set(cueId, { ...marker, label: textOf(body) });
    } else if (marker && id === 'ltxt' && body.length >= 4) {
      const length = viewOf(body).getUint32(0, little);
      if (length > 0) markers.set(cueId, { ...marker, length });
    }
    at += 8 + size + (size % 2);
  }
  return [...markers.values()];
}

export function chunkOf(id: string, ...parts: Uint8Array[]): ByteArray {
  const body = joined(parts);
  const padding = new Uint8Array(body.length % 2);
  return joined([bytesOfCode(id), littleEndian(body.length, 4), body, padding]);
}

/** Nothing if there are no markers. */
export function markerChunks(markers: readonly Marker[]): ByteArray {
  if (markers.length === 0) return new Uint8Array();
  const u32 = (value: number): ByteArray => littleEndian(value, 4);
  const cues = markers.map(({ sample }, index) =>
    joined([u32(index + 1), u32(sample), bytesOfCode('data'), u32(0), u32(0), u32(sample)]),
  );
  const annotations = markers.flatMap(({ label, length }, index) => {
    const text = chunkOf('labl', u32(index + 1), new TextEncoder().encode(`${label}\0`));
    if (!length) return [text];
    return [
      text,
      chunkOf('ltxt', u32(index + 1), u32(length), bytesOfCode('rgn '), u32(0), u32(0)),
    ];
  });
  return joined([
    chunkOf('cue ', u32(markers.length), joined(cues)),
    chunkOf('LIST', bytesOfCode('adtl'), joined(annotations)),
  ]);
}
