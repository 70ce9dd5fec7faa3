import { task, type VorbisHeaders } from './vorbis.task';
import { decodeInBatches } from './batches';
import { surroundLayout } from './channel-orders';
import type { Codec } from './codec';

/** A packet overlaps only the one before it. */
const BATCHING = { task, length: 1024, leadIn: 1 };

/** The first and third of the three header packets, which come with their sizes before them. */
function headersOf(laced: Uint8Array): VorbisHeaders {
  let at = 1;
  const readSize = (): number => {
    let size = 0;
    while (laced[at] === 255) size += laced[at++];
    return size + laced[at++];
  };
  const [first, second] = [readSize(), readSize()];
  return {
    identification: laced.slice(at, at + first),
    setup: laced.slice(at + first + second),
  };
}

export function vorbisCodec(lacedHeaders: Uint8Array): Codec {
  const setup = headersOf(lacedHeaders);
  return {
    name: 'Vorbis',
    layout: surroundLayout(setup.identification[11]),
    decode: (packets, job) => decodeInBatches(packets, { ...BATCHING, setup }, job),
  };
}
