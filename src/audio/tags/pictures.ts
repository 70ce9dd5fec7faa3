import { InputError, LimitError } from '../../core/errors';
import { codeAt, readBytes, type Bytes } from '../bytes';

/** A FLAC block holds less than 2²⁴ bytes, of which a few describe the picture. */
const LARGEST_COVER = 16_000_000;
/** The picture type that ID3 and FLAC give the front cover. */
export const FRONT_COVER_TYPE = 3;

const SIGNATURES: readonly [RegExp, string][] = [
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^\x89PNG/, 'image/png'],
  [/^GIF8/, 'image/gif'],
  [/^RIFF....WEBP/s, 'image/webp'],
  [/^BM/, 'image/bmp'],
];

/** Known by its content: taggers state types such as `jpg` or none. Undefined if it is no picture. */
export function pictureOf(bytes: Uint8Array): Blob | undefined {
  const [, type] = SIGNATURES.find(([pattern]) => pattern.test(codeAt(bytes, 0, 12))) ?? [];
  return type && bytes.length <= LARGEST_COVER ? new Blob([bytes.slice()], { type }) : undefined;
}

/** Whether players of every format show it. */
export function isUsualPicture({ type }: Blob): boolean {
  return type === 'image/jpeg' || type === 'image/png';
}

export function checkCoverSize(size: number): void {
  if (size > LARGEST_COVER)
    throw new LimitError(`A cover may have up to ${LARGEST_COVER / 1e6} MB. Save a smaller one.`);
}

/** A picture file as a cover, or a refusal. */
export async function coverOf(file: Bytes): Promise<Blob> {
  checkCoverSize(file.size);
  const picture = pictureOf(await readBytes(file));
  if (!picture || !isUsualPicture(picture))
    throw new InputError('A cover must be a JPEG or PNG picture.');
  return picture;
}
